import numpy as np
import pytest

from tests.styles.views import FROM_ABOVE, FROM_BELOW, PIXEL_M, SIDE_PX, layer, opacity, view
from tests.support import render

TOWARD_SUN = {"camera": FROM_BELOW, "sun": {"azimuth": 0, "elevation": 25}}
AWAY_FROM_SUN = {"camera": FROM_BELOW, "sun": {"azimuth": 180, "elevation": 25}}
SUNLIGHT_ALONE = {"sun_color": "white", "ambient_color": "black"}


def matte(sections=None, **keys):
    return view(layer("matte", **keys), ground="none", output={"transparent": True}, **(sections or {})).pixels


def brightness(sections, **keys):
    return view(layer("classic", **SUNLIGHT_ALONE, **keys), **sections).pixels.mean()


def test_a_matte_is_grey_and_unlit():
    by_day, by_night = (matte({"sun": {"azimuth": 0, "elevation": e}}, extinction=0.01) for e in (60, -60))
    assert np.abs(by_day - by_night).max() < 1e-5
    assert np.abs(by_day[..., :3] - by_day[..., :1]).max() < 1e-6
    assert 0.1 < by_day[..., 0].mean() / by_day[..., 3].mean() < 0.9


def test_a_matte_of_opacity_equals_its_alpha():
    pixels = matte(grey="opacity", extinction=0.01)
    assert pixels[..., 3].std() > 0.1
    assert np.abs(pixels[..., 0] - pixels[..., 3]).max() < 1e-5


def test_a_mattes_alpha_follows_beer_and_lambert():
    single, double = (-np.log1p(-matte(coverage=0.9, extinction=e)[..., 3]).mean() for e in (0.001, 0.002))
    assert double / single == pytest.approx(2, rel=0.04)


@pytest.mark.parametrize("pitch", [-90, 0, 90])
def test_a_camera_inside_a_matte_sees_cloud_all_round(pitch):
    inside = {"camera": {"position": [0, 0, 600], "pitch": pitch}}
    assert matte(inside, coverage=1)[..., 3].min() > 0.99


def test_classic_light_is_the_sum_of_its_two_colours():
    def lit(sun, ambient):
        return view(layer("classic", sun_color=sun, ambient_color=ambient), **TOWARD_SUN).pixels

    both = lit("red", "blue")
    assert both[..., 0].mean() > 0.02 and both[..., 2].mean() > 0.02 and not both[..., 1].any()
    assert np.abs(lit([2, 0, 0], "black") + lit("black", "blue") - both * (2, 1, 1)).max() < 1e-3


def test_the_light_march_darkens_the_undersides():
    assert brightness(TOWARD_SUN, absorption=1) < 0.5 * brightness(TOWARD_SUN, absorption=0)


def test_each_lobe_brightens_its_own_side():
    for bright, dim, share in ((TOWARD_SUN, AWAY_FROM_SUN, 0), (AWAY_FROM_SUN, TOWARD_SUN, 1)):
        keys = {
            "lobes": {"forward": 0.6, "backward": 0.6, "backward_share": share},
            "absorption": 0,
            "silver_lining": 0,
        }
        assert brightness(bright, **keys) > 1.5 * brightness(dim, **keys)


def test_silver_lining_acts_toward_the_sun_and_powder_away_from_it():
    def gain(sections, key):
        return brightness(sections, **{key: 1}) / brightness(sections, **{key: 0})

    assert gain(TOWARD_SUN, "silver_lining") > 1.05
    assert gain(AWAY_FROM_SUN, "silver_lining") == pytest.approx(1, abs=0.01)
    assert gain(AWAY_FROM_SUN, "powder") < 0.95
    assert gain(TOWARD_SUN, "powder") == pytest.approx(1, abs=0.02)


def test_erosion_lengthens_the_outlines_and_wisps_add_veils():
    def seen(**keys):
        return opacity(layer("classic", size=4000, **keys))

    assert np.abs(np.diff(seen(erosion=1))).mean() > 1.3 * np.abs(np.diff(seen(erosion=0))).mean()
    assert (seen(wisps=1, erosion=0) > 0.01).mean() > (seen(wisps=0, erosion=0) > 0.01).mean() + 0.05


def test_taper_moves_the_widest_part_down():
    round_ones, heaps = (view(layer("classic", taper=taper, coverage=0.2)).layers for taper in (0, 1))
    depths_m = [np.median(layers["depth"][layers["cloud_opacity"] > 0.9]) for layers in (round_ones, heaps)]
    assert depths_m[1] > depths_m[0] + 30


def test_nothing_is_drawn_outside_the_box():
    seen = opacity(layer("box", coverage=1, origin=[0, 0, 400], extent=[4000, 2000, 500]))
    middle = SIDE_PX // 2
    inside = np.s_[middle - 2000 // PIXEL_M : middle, middle : middle + 4000 // PIXEL_M]
    assert seen[inside].mean() > 0.6
    seen[inside] = 0
    assert not seen.any()


@pytest.mark.parametrize(("azimuth", "lit_side"), [(270, np.s_[:, :24]), (90, np.s_[:, -24:]), (0, np.s_[:24])])
def test_the_shadow_map_lights_the_side_of_a_box_that_faces_the_sun(azimuth, lit_side):
    full = layer("box", coverage=1, absorption=1, **SUNLIGHT_ALONE)
    pixels = view(full, sun={"azimuth": azimuth, "elevation": -8}).pixels[..., 0]
    assert pixels[lit_side].max() > 0.3
    assert pixels[lit_side].sum() > 2 * pixels[::-1, ::-1][lit_side].sum()


def test_debug_shows_each_pass_of_the_box():
    scene = {"output": {"size": [48, 48]}, "camera": FROM_ABOVE, "sky": {"model": "uniform"}, "ground": "flat"}
    debug = render({**scene, "clouds": [layer("box")]}, debug=True).debug
    for name in (
        "styles-worley-noise",
        "styles-volume-shadow_map",
        "styles-volume-march",
        "view-compose",
        "display-display",
    ):
        assert debug[name].std() > 10, name
