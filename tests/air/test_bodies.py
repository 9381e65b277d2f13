"""Sun, moon and stars."""

import numpy as np
import pytest

from cloudrender.passes.air import spectrum, stars
from cloudrender.passes.air.key import key_of
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.air.skies import SUN_LX, clear_sky, clip, luminance, panorama, pixel_solid_angles
from tests.support import render


def beam_lx(elevation_deg):
    """Through air without haze, by Beer's law."""
    masses = 1 / np.sin(np.radians(elevation_deg))
    share = spectrum.light_through_air(spectrum.FINE_NM, masses, masses, 0)
    return SUN_LX * share @ spectrum.rec709_weights(spectrum.FINE_NM)


@pytest.mark.parametrize(
    ("size", "samples", "azimuth", "elevation"),
    [((32, 16), 1, 13, 41), ((250, 125), 3, 180, 30), ((256, 64), 1, 77, 90), ((1024, 512), 1, 201.3, 62)],
)
def test_a_panorama_holds_the_suns_energy(size, samples, azimuth, elevation):
    scene = panorama(elevation, size, sun={"azimuth": azimuth}, sky={"aerosol_depth": 0}, render={"samples": samples})
    sky = render(scene).pixels[: size[1] // 2]
    disc = np.maximum(sky - np.median(sky, (0, 1)), 0) * (sky[..., :1] > 20_000)
    assert (disc * pixel_solid_angles(*size[::-1])[: len(sky), None]).sum((0, 1)) == pytest.approx(
        beam_lx(elevation), rel=0.02
    )


def test_a_coarse_panorama_loses_none_of_a_low_sun_to_the_ground():
    def red_lx(size):
        red = render(panorama(2, size, sky={"aerosol_depth": 0})).pixels[..., 0]
        return (red * (red > 20_000) * pixel_solid_angles(*red.shape)).sum()

    assert red_lx((64, 32)) == pytest.approx(red_lx((1024, 512)), rel=0.03)


def test_the_sun_has_its_size_and_energy_through_a_long_lens():
    pixels = render(clear_sky(40, (128, 128), camera={"pitch": 40, "fov": 1}, sky={"aerosol_depth": 0})).pixels
    disc = luminance(pixels) > 3e8
    assert 2 * np.sqrt(disc.sum() / np.pi) / 128 == pytest.approx(0.525, abs=0.015)
    assert pixels.sum((0, 1)) * np.radians(1 / 128) ** 2 == pytest.approx(beam_lx(40), rel=0.02)


@pytest.mark.parametrize("phase", [0.2, 0.5, 1])
def test_the_moon_shows_its_phase_toward_the_sun(phase):
    moon = {"enabled": True, "azimuth": 0, "elevation": 40, "phase": phase, "illuminance": 0.2}
    scene = clear_sky(-30, (128, 128), sun={"azimuth": 90}, moon=moon, camera={"pitch": 40, "fov": 0.7})
    scene["sky"] = {"aerosol_depth": 0}
    face = luminance(render(scene).pixels)
    radius_px = np.degrees(frame_state(scene_from_mapping(scene, None), 1).moon.angular_radius_rad) / 0.7 * 128
    assert (face > 0.02 * face.max()).sum() / (np.pi * radius_px**2) == pytest.approx(phase, abs=0.05)
    assert face[:, 64:].sum() > face[:, :64].sum()
    assert face.sum() * np.radians(0.7 / 128) ** 2 == pytest.approx(0.2 * luminance(beam_lx(40)) / SUN_LX, rel=0.25)


@pytest.mark.parametrize(("projection", "fov"), [("perspective", 60), ("fisheye", 120), ("equirectangular", None)])
def test_a_star_stands_where_the_sun_would_and_keeps_its_light(projection, fov):
    camera = {"projection": projection, "fov": fov, "pitch": 50, "heading": 20, "roll": 10}
    state = frame_state(scene_from_mapping(clear_sky(), None), 1)
    local = stars.catalogue().directions @ state.equatorial_from_local
    star = np.flatnonzero(local @ (0.2, 0.6, 0.77) > 0.93)[0]
    east, north, up = local[star]
    sun = {"azimuth": np.degrees(np.arctan2(east, north)), "elevation": np.degrees(np.arcsin(up))}
    day, night = (
        luminance(render(clear_sky(size=(400, 300), camera=camera, sun={**sun, "illuminance": lx})).pixels)
        for lx in (SUN_LX, 0)
    )
    row, column = np.unravel_index(day.argmax(), day.shape)
    sun_sum, star_sum = (
        (
            image[row - 2 : row + 3, column - 2 : column + 3]
            - np.median(image[row - 4 : row + 5, column - 4 : column + 5])
        ).sum()
        for image in (day, night)
    )
    assert star_sum / sun_sum == pytest.approx(luminance(stars.catalogue().illuminances_lx[star]) / SUN_LX, rel=0.35)


def test_stars_turn_about_the_pole_without_twinkling():
    mapping = clear_sky(-40, (96, 96), camera={"pitch": 60, "fov": 10}, time={"speed": 200})
    mapping["location"] = {"latitude": 60, "longitude": 0}
    frames = luminance(clip(mapping, 6))
    frames -= np.median(frames, (1, 2), keepdims=True)
    radius = np.hypot(*np.mgrid[-47.5:48, -47.5:48])
    totals = (frames * np.clip((46 - radius) / 20, 0, 1)).sum((1, 2))
    assert np.ptp(totals) < 0.01 * totals.mean()
    assert np.abs(frames[-1] - frames[0]).sum() > 0.5 * np.abs(frames[0]).sum()


def test_the_key_passes_from_sun_to_moon_while_it_is_dark():
    mapping = clear_sky({0: -5, 100: -10}, moon={"enabled": True}, output={"fps": 1, "frames": 101})
    states = [frame_state(scene_from_mapping(mapping, None), number) for number in range(1, 102)]
    signed = [key_of(state).weight * (1 if key_of(state).body is state.sun else -1) for state in states]
    assert (signed[0], signed[-1]) == (1, -1)
    assert np.abs(np.diff(signed)).max() < 0.08
