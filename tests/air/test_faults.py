"""The faults that users of sky renderers report."""

import numpy as np
import pytest

from cloudrender.passes.air import day
from tests.air.skies import clear_sky, clip, luminance, panorama, roughness
from tests.support import render


def test_a_clear_sky_has_no_bands():
    """The mean of a row follows the unquantised picture more closely than the half step that rounding leaves."""
    scene = clear_sky(size=(256, 96), camera={"exposure": "auto", "heading": 180, "pitch": 60, "fov": 5})
    coarse, fine = (render(scene, encoding=encoding).pixels.mean(1) for encoding in ("srgb8", "srgb16"))
    assert np.abs(coarse - fine / 257).max() < 0.25


@pytest.mark.parametrize("sun_deg", [40, -4])
def test_the_zenith_has_no_pattern(sun_deg):
    sky = luminance(render(clear_sky(sun_deg, (96, 96), camera={"pitch": 90, "fov": 20})).pixels)
    assert max(roughness(sky, 0), roughness(sky, 1)) < 0.003


@pytest.mark.parametrize("altitude_m", [2, 3000, 20_000])
def test_the_horizon_has_no_stripe(altitude_m):
    dip_deg = np.degrees(np.sqrt(2 * altitude_m / 6_371_000))
    camera = {"position": [0, 0, altitude_m], "heading": 90, "pitch": -dip_deg, "fov": 0.5}
    column = luminance(render(clear_sky(size=(32, 64), camera=camera, ground={"albedo": 0.1})).pixels)[:, 16]
    assert roughness(column[:31]) < 0.01
    assert column[33:].max() < 1.05 * column[:31].max()


def test_no_seam_runs_through_the_sun_or_behind_the_camera():
    for heading in (0, 180):
        sky = luminance(render(panorama(20, (360, 180), {"heading": heading})).pixels)[:90]
        away_from_disc = np.delete(np.roll(sky, heading, 1), range(60, 80), 0)
        assert roughness(np.roll(away_from_disc, 90, 1), 1) < 0.04


@pytest.mark.parametrize("sun_deg", [-2, -5, -8])
def test_twilight_has_no_steps(sun_deg):
    sky = luminance(render(panorama(sun_deg, (360, 180))).pixels)[:75]
    assert max(roughness(sky, 0), roughness(sky, 1)) < 0.03


def test_thicker_haze_darkens_the_day_steadily():
    depths = dict(enumerate([0, 0.3, 0.62, 2.54]))
    frames = clip(panorama(size=(32, 16), sky={"aerosol_depth": depths}), len(depths))
    assert frames.min() > 0
    assert (np.diff(luminance(frames)[:, -1, 0]) < 0).all()


@pytest.mark.parametrize(("moon", "lowest"), [({"enabled": True, "azimuth": 180, "elevation": 40}, 25), ({}, 10)])
def test_night_is_dark_but_not_black(moon, lowest):
    sky = luminance(render(clear_sky(-40, moon=moon, camera={"exposure": "auto"}), encoding="srgb8").pixels)[:55]
    assert lowest < sky.min()
    assert np.median(sky) < 80


def test_nothing_pops_from_day_into_a_moonlit_night():
    moon = {"enabled": True, "azimuth": 100, "elevation": 30, "phase": 1}
    camera = {"exposure": "auto", "heading": 50, "pitch": 24}
    scene = clear_sky({0: 4, 80: -16}, (16, 12), moon=moon, camera=camera, sky={"stars": 0})
    scene["display"] = {"bloom": 0}
    frames = luminance(clip(scene, 81, "srgb16")) / 257
    assert np.abs(np.diff(frames[:, [0, 4, 11]], 2, 0)).max() < 2.5


def test_a_turning_camera_sees_the_same_sky():
    """The table's cells move with the camera; what they hold must not."""
    frames = clip(clear_sky(3, (33, 33), camera={"pitch": 10, "heading": 20, "roll": {0: 0, 9: 90}}), 10)
    centre = luminance(frames)[:, 16, 16]
    assert np.ptp(centre) < 0.01 * centre.mean()


@pytest.mark.parametrize("altitude_m", [-50, 0, 20_000, 50_000])
def test_any_altitude_gives_finite_light(altitude_m):
    pixels = clip(panorama({0: 90, 1: 0, 2: -90}, (32, 16), {"position": [0, 0, altitude_m]}), 3)
    assert np.isfinite(pixels).all()
    assert pixels.min() >= 0


@pytest.mark.parametrize("heading", [20, 27, 33])
def test_the_pictures_edges_are_as_smooth_as_its_middle(heading):
    sky = luminance(render(clear_sky(4, (200, 100), camera={"heading": heading, "pitch": heading})).pixels)
    assert max(roughness(sky[:20, -12:], 1), roughness(sky[:12, -20:], 0)) < 0.002


def test_the_high_veil_never_darkens_the_sky_opposite_the_sun(monkeypatch):
    scene = {
        "output": {"size": [64, 24]},
        "sun": {"azimuth": 150, "elevation": 22},
        "camera": {"position": [0, 0, 3500], "pitch": 8, "fov": 40, "exposure": "none"},
        "ground": "flat",
        "clouds": [{"type": "stratus", "coverage": 0.2}],
    }
    pictures = []
    for depth in (0, 0.08):
        monkeypatch.setattr(day, "_VEIL_DEPTHS", (depth, depth))
        pictures.append(render(scene).pixels[..., 1])
    gains = pictures[1] / pictures[0]
    assert gains.min() > 0.995
    assert gains.max() > 1.05


@pytest.mark.parametrize("integrator", ["march", "path"])
def test_the_high_veil_shows_through_thin_cloud_as_the_sky_does(monkeypatch, integrator):
    """If only unscattered light brought it, each cloud would have a dark rim."""

    def veil_behind(depth):
        sheet = {"type": "slab", "base": 1000, "top": 1100, "extinction": depth / 100}
        scene = clear_sky(40, (32, 16), camera={"heading": 120, "pitch": 60, "fov": 40})
        scene |= {
            "clouds": [sheet, {"type": "cumulus", "density": 1e-6}],
            "render": {"samples": 4, "integrator": integrator},
        }
        light = []
        for veil in (0, 0.08):
            monkeypatch.setattr(day, "_VEIL_DEPTHS", (veil, veil))
            light.append(render(scene).pixels[..., 1].mean())
        return light[1] - light[0]

    slant_depth = 2 / np.sin(np.radians(60))
    assert 2 * np.exp(-slant_depth) < veil_behind(2) / veil_behind(1e-3) < 1
