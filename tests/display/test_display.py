"""Exposure, tone curves, grading and bloom."""

import colorsys

import numpy as np
import pytest

from cloudrender.passes.display.meter import meter
from cloudrender.pipeline import tiles
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.air.skies import clear_sky, luminance, panorama
from tests.support import evaluate, render

CURVES = ["filmic", "neutral", "reinhard", "linear"]


def toned(gpu, curve, colours):
    defines = {"TONE_CURVE": f"CURVE_{curve.upper()}"}
    return evaluate(gpu, "display/tone.glsl", "tone_mapped(x.rgb), 1", colours, defines=defines)[:, :3]


def flat(colour, encoding="srgb16", **display):
    """What a picture of one colour comes out as, from 0 to 1."""
    sky = {"model": "gradient", "zenith_color": colour, "horizon_color": colour, "horizon_haze": 0, "sun_glow": 0}
    scene = clear_sky(size=(16, 16), sky=sky, camera={"pitch": 90}, display={"tone_curve": "linear", **display})
    return render(scene, encoding=encoding).pixels.mean((0, 1)) / (65535 if encoding == "srgb16" else 1)


def white_cd_m2(**scene):
    return meter(loaded := scene_from_mapping(clear_sky(**scene), None), frame_state(loaded, 1))


@pytest.mark.parametrize("curve", CURVES)
def test_curves_rise_from_black_to_white_and_keep_grey(gpu, curve):
    shown = toned(gpu, curve, np.outer([0, *np.geomspace(1e-3, 1e4, 300)], np.ones(3)))
    assert shown[[0, -1], 0] == pytest.approx((0, 1), abs=1e-3)
    assert (np.diff(shown[:, 0]) >= -1e-6).all()
    assert np.ptp(shown, axis=1).max() < 1e-5


@pytest.mark.parametrize("colour", [(0.15, 0.35, 1), (1, 0.35, 0.05)])
def test_the_filmic_curve_keeps_the_hue_of_skies_and_sunsets(gpu, colour):
    shown = toned(gpu, "filmic", np.outer([0.2, 0.5, 1, 2, 1000], colour))
    hues_deg = [360 * colorsys.rgb_to_hsv(*rgb)[0] for rgb in (colour, *shown[:-1])]
    assert hues_deg[1:] == pytest.approx([hues_deg[0]] * 4, abs=8)
    assert shown[-1].min() > 0.98


def test_reinhard_neutral_and_linear_follow_their_formulas(gpu):
    assert toned(gpu, "reinhard", [(1, 3, 0.25)])[0] == pytest.approx((0.5, 0.75, 0.2))
    assert toned(gpu, "neutral", [(0.1, 0.4, 0.75)])[0] == pytest.approx((0.1, 0.4, 0.75))
    assert flat([0.002, 0.18, 3]) == pytest.approx((0.02584, 0.46136, 1), abs=1e-4)


def test_grading_turns_about_middle_grey_and_leaves_linear_output_alone():
    assert flat(0.18, contrast=2) == pytest.approx(flat(0.18), abs=1e-4)
    assert flat(0.36, contrast=2) == pytest.approx(flat(0.72), abs=1e-4)
    assert flat([1, 0, 0], saturation=0) == pytest.approx(flat(0.2126), abs=1e-4)
    assert flat(0.36, "linear", contrast=2, white_balance=3000, bloom=5) == pytest.approx(0.36, rel=1e-4)


def test_a_higher_white_balance_is_warmer():
    cool, neutral, warm = (flat(0.18, white_balance=kelvin) for kelvin in (4000, 6500, 9000))
    assert neutral == pytest.approx(flat(0.18), abs=1e-4)
    assert cool[0] < cool[1] < cool[2]
    assert warm[0] > warm[1] > warm[2]


def test_ev100_and_compensation_scale_the_light():
    camera = {"exposure": 12, "exposure_compensation": -1}
    pixels = render(clear_sky(size=(8, 8), sky={"model": "uniform", "luminance": 3000}, camera=camera)).pixels
    assert pixels[0] == pytest.approx(3000 / (1.2 * 2**13))


def test_the_meter_allows_for_the_sun_in_view_and_for_cloud_overhead():
    deck = [{"type": "stratus", "base": 500, "top": 1500}]
    clear = white_cd_m2(sun_deg=8, camera={"heading": 180})
    assert white_cd_m2(sun_deg=8) > 1.5 * clear
    assert white_cd_m2(sun_deg=8, camera={"heading": 180}, clouds=deck) < 0.6 * clear
    assert white_cd_m2(sun_deg=8, camera={"heading": 180, "position": [0, 0, 1600]}, clouds=deck) >= clear


def test_bloom_is_gentle_and_wraps_around_a_panorama():
    scene = panorama(
        30, (256, 128), {"heading": 179, "exposure": 17}, display={"tone_curve": "linear"}, sky={"aerosol_depth": 0.02}
    )
    bloomed, plain = (
        luminance(render({**scene, "display": {**scene["display"], "bloom": bloom}}, encoding="srgb16").pixels)
        for bloom in (1, 0)
    )
    assert bloomed[42, -4] > 1.1 * plain[42, -4]  # the sun is in the first columns
    assert bloomed[:60, 100:150] == pytest.approx(plain[:60, 100:150], rel=0.02)


def test_tiles_leave_no_trace_in_bloom_dither_or_stars(monkeypatch):
    moon = {"enabled": True, "azimuth": 0, "elevation": 15, "phase": 0.3}
    scene = clear_sky(-30, (150, 90), moon=moon, camera={"exposure": "auto"})
    whole = render(scene, encoding="srgb8").pixels
    monkeypatch.setattr(tiles, "LARGEST_TILE_PX", (64, 64))
    assert np.array_equal(render(scene, encoding="srgb8").pixels, whole)


def test_alpha_is_straight_in_srgb_and_premultiplied_in_linear():
    slab = {"type": "slab", "extinction": 0.001}
    scene = clear_sky(size=(16, 16), clouds=[slab], output={"transparent": True}, display={"tone_curve": "reinhard"})
    scene |= {"sky": {"model": "uniform"}, "camera": {"pitch": 90, "heading": 0}}
    linear, encoded = render(scene).pixels, render(scene, encoding="srgb16").pixels / 65535
    straight = linear[..., :3] / linear[..., 3:]
    assert 0.2 < linear[..., 3].mean() < 0.8
    assert encoded[..., :3] == pytest.approx(1.055 * (straight / (1 + straight)) ** (1 / 2.4) - 0.055, abs=1e-3)
