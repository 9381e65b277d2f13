"""What a glance at the picture does to its white balance and contrast."""

import numpy as np
import pytest

from cloudrender.passes.display import adaptation
from cloudrender.passes.display.adaptation import Adaptation
from cloudrender.passes.display.balance import white_gains
from cloudrender.passes.display.rendition import rendition
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.support import render

SKY = {"output": {"size": [160, 96]}, "ground": "flat", "camera": {"pitch": 30}, "clouds": ["altocumulus"]}


def corrected(balanced, **scene):
    """The correction for a picture that the usual white balance would show as `balanced`, and the added gains."""
    scene = scene_from_mapping({**SKY, **scene})
    state = frame_state(scene, 1)
    usual = white_gains(scene, state)
    picture = np.dstack([balanced / usual, np.ones(balanced.shape[:2])])
    correction = Adaptation(scene, lambda _: picture).correction(state)
    return correction, white_gains(scene, state, correction.cast) / white_gains(
        scene, state, rendition(scene, state).cast
    )


def even(colour):
    return np.full((8, 8, 3), colour)


def test_grey_cloud_loses_most_of_its_blue_and_green():
    cloud = np.array([0.34, 0.41, 0.46])
    red, green, blue = cloud * corrected(even(cloud))[1]
    assert 1 < blue / red < 1.22
    assert green / np.sqrt(red * blue) == pytest.approx(1, abs=0.015)


@pytest.mark.parametrize(
    ("colour", "scene"),
    [
        ((0.1, 0.22, 0.55), {}),
        ((0.08, 0.12, 0.09), {}),
        ((0.34, 0.41, 0.46), {"sun": {"elevation": 2}}),
        ((0.34, 0.41, 0.46), {"display": {"white_balance": 5600}}),
    ],
)
def test_clear_sky_land_a_sunset_and_a_given_balance_are_left_alone(colour, scene):
    assert corrected(even(colour), **scene)[1] == pytest.approx(1, abs=0.002)


def test_only_a_flat_picture_gains_contrast():
    stripes = np.tile([[-1.0], [1.0]], (8, 4, 3)).reshape(8, 8, 3)
    flat, hard = (corrected(0.4 * 2 ** (stops * stripes))[0] for stops in (0.1, 1.5))
    assert (flat.added_contrast, flat.pivot, hard.added_contrast) == pytest.approx((0.22, 0.4, 0))


def test_only_a_hard_picture_by_day_has_its_shade_opened():
    def shade_stops(stops, sun_deg):
        stripes = np.tile([[-1.0], [1.0]], (8, 4, 3)).reshape(8, 8, 3)
        return corrected(0.4 * 2 ** (stops * stripes), sun={"elevation": sun_deg})[0].shade_stops

    assert (shade_stops(1.5, 40), shade_stops(0.1, 40), shade_stops(1.5, 1)) == pytest.approx((0.4, 0, 0))


def test_opening_the_shade_lightens_cloud_bases_and_leaves_sky_land_and_highlights(monkeypatch):
    scene = {"output": {"size": [160, 96]}, "camera": {"pitch": 12, "fov": 70}, "sun": {"azimuth": 60, "elevation": 35}}
    scene["ground"] = {"type": "flat", "albedo": [0.08, 0.12, 0.04]}
    opened = render(scene, encoding="srgb8", layers=True)
    monkeypatch.setattr(adaptation, "_SHADE_STOPS", 0)
    plain = render(scene, encoding="srgb8").pixels.mean(-1)
    gained, opacity = opened.pixels.mean(-1) - plain, opened.layers["cloud_opacity"]
    assert gained[(opacity > 0.99) & (plain < 160)].mean() > 3
    assert gained[plain > 225].mean() < 1
    assert gained[:20][opacity[:20] < 0.01].mean() < 1.5
    assert gained[-10:].mean() < 0.5


def test_a_deck_that_lets_little_light_through_is_left_dark():
    light, heavy = (corrected(even(0.4), clouds=[kind])[0].gain for kind in ("altostratus", "nimbostratus"))
    assert 0.55 < heavy / light < 0.8


def test_a_speck_of_glitter_does_not_sway_the_exposure():
    plain = np.full((40, 64, 3), 0.4)
    specked = plain.copy()
    specked[20, 30:33] = 50
    assert corrected(specked)[0].gain == pytest.approx(corrected(plain)[0].gain, rel=0.02)


def test_a_small_cloud_in_a_deep_sky_is_exposed_nearly_as_a_large_one():
    def shown(rows):
        picture = np.full((40, 64, 3), (0.04, 0.09, 0.22))
        picture[:rows] = 1.3
        correction = corrected(picture)[0]
        return 1.3 * correction.gain * (1.3 / correction.pivot) ** correction.added_contrast

    assert shown(2) < 1.2 * shown(14) < 1.05


def test_clean_air_deepens_the_blue_and_a_sunset_keeps_its_own():
    clean, hazy, dusk = (
        corrected(even(0.4), sky={"aerosol_depth": depth}, sun={"elevation": sun_deg})[0].blue_stops
        for depth, sun_deg in ((0.03, 35), (0.2, 35), (0.03, 0))
    )
    assert clean[0] < clean[1] < clean[2] < hazy[2] - 0.25
    assert dusk == (0, 0, 0)


def test_whites_are_warmer_in_haze_and_under_a_low_sun_and_differ_a_little_by_seed():
    def mireds(depth=0.085, sun_deg=37, seed=0):
        scene = {"sky": {"aerosol_depth": depth}, "sun": {"elevation": sun_deg}, "render": {"seed": seed}}
        return corrected(even((0.1, 0.22, 0.55)), **scene)[0].cast.mireds

    assert mireds() == pytest.approx(0, abs=0.5)
    assert mireds(depth=0.03) < -5 < 5 < mireds(depth=0.2)
    assert mireds(sun_deg=60) < -5 < 5 < mireds(sun_deg=18)
    assert 15 < np.ptp([mireds(seed=seed) for seed in range(8)]) < 27


def test_standard_and_final_get_one_exposure():
    standard, final = (render({**SKY, "render": {"quality": q}}).pixels.mean() for q in ("standard", "final"))
    assert standard == pytest.approx(final, rel=0.005)


def test_a_view_from_aloft_is_brighter_and_more_azure_than_one_from_the_ground():
    def rendered(height_m):
        scenes = [{**SKY, "camera": {"position": [0, 0, height_m]}, "render": {"seed": seed}} for seed in range(8)]
        days = [rendition(scene, frame_state(scene, 1)) for scene in map(scene_from_mapping, scenes)]
        return np.mean([(day[0], *day[2]) for day in days], 0)

    key, red, green, blue = rendered(8000) - rendered(2)
    assert 0.1 < key < 0.4
    assert min(green, blue) > 0.4
    assert blue > red
