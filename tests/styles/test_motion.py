"""What all the styles share: coverage, wind, change, loops and shadows."""

import numpy as np
import pytest

from cloudrender.passes.styles.noise import noise_volume
from tests.styles.views import FROM_ABOVE, FROM_BELOW, HEIGHT_M, LAYERS, PIXEL_M, layer, opacity, shadow, view

FROZEN = {"lifetime": 1e9}


def likeness(first, second):
    return np.corrcoef(first.ravel(), second.ravel())[0, 1]


def best_shift(before, after):
    """The (south, east) shift in pixels that best carries one picture onto the other, and their correlation."""
    inner = np.s_[10:-10, 10:-10]
    matches = {
        (south, east): likeness(np.roll(before, (south, east), (0, 1))[inner], after[inner])
        for south in range(-9, 10)
        for east in range(-9, 10)
    }
    return max(matches.items(), key=lambda item: item[1])


@pytest.mark.parametrize("kind", ["value", "simplex", "worley", "cellular"])
def test_each_noise_is_standardised_and_tiles_without_a_seam(gpu, kind):
    noise = gpu.read(noise_volume(gpu, kind)).astype(np.float32)
    assert (noise.mean(), noise.std()) == pytest.approx((0, 1), abs=0.01)
    for axis in range(3):
        steps = np.abs(np.moveaxis(noise - np.roll(noise, 1, axis), axis, 0)).mean((1, 2, 3))
        assert steps[0] < 1.2 * steps[1:].max() < 0.7


@pytest.mark.parametrize("style", ["dome", "classic", "matte"])
@pytest.mark.parametrize("coverage", [0, 0.1, 0.5, 0.9, 1])
def test_coverage_is_the_covered_fraction_from_above(style, coverage):
    assert (opacity(layer(style, coverage=coverage)) > 0.5).mean() == pytest.approx(coverage, abs=0.07)


@pytest.mark.parametrize("style", ["dome", "classic"])
def test_clouds_and_their_shadows_move_together_with_the_wind(style):
    wind = {"speed": 5 * PIXEL_M, "from": np.degrees(np.arctan2(-4, 3))}
    first, second = (view(layer(style, **FROZEN), frame=frame, wind=wind).layers for frame in (1, 2))
    for name in ("cloud_opacity", "ground_shadow"):
        shift, match = best_shift(first[name], second[name])
        assert shift == (3, 4)
        assert match > 0.9


@pytest.mark.parametrize("style", ["dome", "classic", "box"])
def test_a_shadow_lies_down_sun_of_its_cloud(style):
    thin = {"dome": {"planes": 1}, "classic": {"top": HEIGHT_M + 80}, "box": {"extent": [6000, 6000, 80]}}[style]
    dense = {} if style == "dome" else {"extinction": 0.5}
    layers = view(layer(style, shadow_strength=1, **thin, **dense), sun={"azimuth": 270, "elevation": 45}).layers
    shift, match = best_shift(layers["cloud_opacity"], layers["ground_shadow"])
    assert shift == (0, HEIGHT_M // PIXEL_M)
    assert match > 0.7


def test_clouds_and_shadows_stay_in_the_world_as_the_camera_moves():
    here = view(layer("dome")).layers
    there = view(layer("dome"), camera={**FROM_ABOVE, "position": [600, 200, 40_000]}).layers
    assert [best_shift(here[name], there[name])[0] for name in ("cloud_opacity", "ground_shadow")] == [(2, -6)] * 2


def test_shapes_change_within_their_lifetime():
    first, soon, late = (opacity(layer("dome", lifetime=14), frame=f, wind={"speed": 0}) for f in (1, 2, 15))
    assert likeness(first, soon) > 0.6
    assert abs(likeness(first, late)) < 0.2


def test_another_seed_gives_other_clouds():
    first, second = (opacity(layer("dome"), render={"samples": 1, "seed": seed}) for seed in (1, 2))
    assert abs(likeness(first, second)) < 0.2


@pytest.mark.parametrize("style", LAYERS)
def test_a_loop_closes_and_keeps_moving(style):
    def picture(frame):
        clouds, camera = layer(style, lifetime=60), FROM_BELOW if style == "scroll" else FROM_ABOVE
        made = view(clouds, frame=frame, camera=camera, wind={"speed": 23}, output={"loop": True, "frames": 40})
        return np.dstack([made.pixels, made.layers["ground_shadow"]])

    first, second, middle, last, after_last = map(picture, (1, 2, 21, 40, 41))
    step = np.abs(second - first).mean()
    assert np.abs(after_last - first).mean() < 0.01 * step
    assert np.abs(first - last).mean() == pytest.approx(step, rel=0.25)
    assert np.abs(middle - first).mean() > 3 * step


def test_an_open_shutter_blurs_clouds_along_the_wind():
    wind, camera = {"speed": 800, "from": 270}, {**FROM_ABOVE, "shutter": 1}
    for blurred in (
        measure(layer("dome"), wind=wind, camera=camera, render={"samples": 16}) for measure in (opacity, shadow)
    ):
        assert np.abs(np.diff(blurred, axis=1)).mean() < 0.6 * np.abs(np.diff(blurred, axis=0)).mean()
