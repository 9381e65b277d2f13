"""The uniform and gradient skies."""

import numpy as np
import pytest

from tests.air.skies import SUN_LX, clear_sky, panorama, pixel_solid_angles
from tests.support import render


def test_a_uniform_sky_is_exact_and_has_no_air_or_disc():
    pixels = render(panorama(30, (32, 16), sky={"model": "uniform", "luminance": 700})).pixels
    assert pixels[:8] == pytest.approx(700, rel=1e-6)
    assert pixels[8:] == pytest.approx(0.1 * (700 + SUN_LX / 2 / np.pi), rel=1e-3)


def test_a_gradient_sky_shows_its_colours_as_typed():
    sky = {"model": "gradient", "zenith_color": "#2050c0", "horizon_color": "#e0a080", "horizon_haze": 0, "sun_glow": 0}
    scene = panorama(size=(16, 2048), camera={"exposure": "auto"}, sky=sky, display={"tone_curve": "linear"})
    rows = render(scene, encoding="srgb8").pixels.mean(1)
    assert rows[0] == pytest.approx((0x20, 0x50, 0xC0), abs=0.7)
    assert rows[1023] == pytest.approx((0xE0, 0xA0, 0x80), abs=0.7)


def test_a_gradient_sky_lights_the_ground_with_what_it_shows():
    pixels = render(panorama(-10, sky={"model": "gradient"})).pixels
    sines = np.sin(np.radians(89 - 2 * np.arange(45)))[:, None]
    irradiance = (pixels[:45] * (sines * pixel_solid_angles(90, 180)[:45])[..., None]).sum((0, 1))
    assert pixels[-1, 0] * np.pi / 0.1 == pytest.approx(irradiance, rel=0.02)


def test_a_white_surface_facing_a_gradient_sun_shows_its_colour():
    dark = {"zenith_color": 0, "horizon_color": 0, "horizon_haze": 0, "sun_glow": 0}
    sky = {"model": "gradient", "sun_color": [0.9, 0.5, 0.2], **dark}
    pixels = render(clear_sky(90, (8, 8), sky=sky, ground={"albedo": 1}, camera={"pitch": -90})).pixels
    assert pixels[4, 4] == pytest.approx((0.9, 0.5, 0.2), rel=1e-3)
