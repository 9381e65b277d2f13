"""What a camera adds: its eye for exposure, its filters and its faults."""

import numpy as np
import pytest
from scipy import ndimage

from tests.air.skies import clear_sky, clip, luminance
from tests.path.scenes import green, panorama, slab
from tests.support import render

GREY = {"model": "gradient", "zenith_color": 0.18, "horizon_color": 0.18, "horizon_haze": 0, "sun_glow": 0}


def even(**display):
    return clear_sky(size=(64, 64), sky=GREY, camera={"pitch": 90}, display={"tone_curve": "linear", **display})


def light(encoded):
    return ((encoded[..., 1] / 65535 + 0.055) / 1.055) ** 2.4


def test_sunlit_cloud_that_fills_the_view_is_not_burnt_out():
    camera = {"exposure": "auto", "position": [0, 0, 3000], "pitch": -60}
    shown = render(clear_sky(60, (32, 32), camera=camera, clouds=[slab(80)]), encoding="srgb8").pixels
    assert shown.mean() > 150 and shown.max() < 235


def test_a_long_lens_shows_the_moons_phase():
    moon = {"enabled": True, "azimuth": 0, "elevation": 25, "phase": "half"}
    scene = clear_sky(-20, (96, 96), moon=moon, camera={"exposure": "auto", "pitch": 25, "fov": 2})
    shown = luminance(render(scene, encoding="srgb8").pixels)
    disc_px = np.pi * (0.26 / 2 * 96) ** 2
    assert (shown > 0.4 * shown.max()).sum() == pytest.approx(disc_px / 2, rel=0.3)


def test_a_vignette_darkens_the_corners_by_its_stops():
    shown = light(render(even(vignette=1), encoding="srgb16").pixels)
    assert (shown[32, 32], shown[0, 0]) == pytest.approx((0.18, 0.09), rel=0.05)


def test_grain_has_its_strength_and_is_new_in_each_frame():
    first, second = light(clip(even(grain=0.05), 2, "srgb16"))
    assert (first.mean(), first.std() / first.mean()) == pytest.approx((0.18, 0.05), rel=0.25)
    assert abs(np.corrcoef(first.ravel(), second.ravel())[0, 1]) < 0.1


def test_grain_is_mottled_and_its_colour_more_so_than_its_brightness():
    encoded = render(even(grain=0.05) | {"output": {"size": [128, 128]}}, encoding="srgb16").pixels
    pixels = ((encoded / 65535 + 0.055) / 1.055) ** 2.4
    brightness, colour = luminance(pixels), pixels[..., 2] - pixels[..., 0]
    assert brightness.std() / brightness.mean() == pytest.approx(0.05, rel=0.05)
    fine, coarse = (np.corrcoef(own[1:].ravel(), own[:-1].ravel())[0, 1] for own in (brightness, colour))
    assert 0.1 < fine < 0.3 and coarse > 0.8


def test_sharpening_overshoots_at_the_horizon_alone():
    plain, sharp = (
        light(
            render(
                even(sharpen=amount) | {"camera": {"pitch": 0}, "ground": {"type": "flat", "albedo": 0}},
                encoding="srgb16",
            ).pixels
        )[:, 32]
        for amount in (0, 1)
    )
    assert sharp.max() > 1.1 * plain.max()
    assert sharp[:28] == pytest.approx(plain[:28], rel=0.01)


def test_a_polariser_deepens_the_sky_at_right_angles_to_the_sun():
    def passed(heading):
        plain, filtered = (
            render(
                clear_sky(20, (8, 8), camera={"heading": heading, "pitch": 25, "fov": 5, "polariser": share})
            ).pixels.mean()
            for share in (0, 1)
        )
        return filtered / plain

    assert passed(100) < 0.7 * passed(15)


def test_the_denoiser_brings_few_paths_near_many():
    pytest.importorskip("pyoidn")
    scene = panorama([slab(8)], sun_elevation=40, size=(64, 32), samples=4)
    noisy, smooth = (green({**scene, "render": {**scene["render"], "denoise": on}})[:6] for on in (False, True))
    assert smooth.mean() == pytest.approx(noisy.mean(), rel=0.15)
    assert np.abs(np.diff(smooth)).mean() < 0.2 * np.abs(np.diff(noisy)).mean()


def test_the_denoiser_keeps_the_outline_of_a_cloud():
    pytest.importorskip("pyoidn")
    camera = {"pitch": 35, "fov": 40, "exposure": "none"}
    settings = {"integrator": "path", "samples": 6, "exact_bounces": 2, "denoise": True}
    scene = {"output": {"size": [96, 64]}, "camera": camera, "ground": "flat", "clouds": ["altocumulus"]}
    frame = render({**scene, "render": settings}, layers=True)
    fine = [
        plane - ndimage.gaussian_filter(plane, 1.5) for plane in (frame.pixels[..., 0], frame.layers["cloud_opacity"])
    ]
    assert np.corrcoef(fine[0].ravel(), fine[1].ravel())[0, 1] > 0.7  # unguided, 0.44
