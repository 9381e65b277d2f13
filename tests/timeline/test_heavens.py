"""The sun, moon and stars against events that almanacs list.

The worked example is that of Reda and Andreas, NREL/TP-560-34302, checked against pvlib's copy of it. The other
figures follow from textbook values, not checked against a source: the Earth's eccentricity of 0.0167, the sun's radius
of 959.6" at 1 au, the eclipse of 8 April 2024, and the moon's magnitude of -12.7 when full, 2.6 more at a quarter.
"""

import numpy as np
import pytest

from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.vectors import bearing_deg, direction


def state(start, latitude=47.4, longitude=8.5, **sections):
    place = {"latitude": latitude, "longitude": longitude}
    return frame_state(scene_from_mapping({"time": {"start": start}, "location": place, **sections}), 1)


def degrees_apart(u, v):
    return np.degrees(np.arctan2(np.linalg.norm(np.cross(u, v)), np.dot(u, v)))


def test_the_sun_matches_the_worked_example_of_the_nrel_solar_position_algorithm():
    sun = state("2003-10-17T12:30:30-07:00", 39.742476, -105.1786).sun
    assert degrees_apart(sun.direction, direction(194.34024, 90 - 50.11162)) < 0.02  # the example has refraction


def test_the_sun_is_brighter_and_larger_in_january():
    near, far = state("2026-01-03").sun, state("2026-07-06").sun
    assert near.illuminance_lx / far.illuminance_lx == pytest.approx((1.0167 / 0.9833) ** 2, rel=1e-3)
    assert np.degrees([near.angular_radius_rad, far.angular_radius_rad]) == pytest.approx([0.2711, 0.2622], abs=3e-4)


@pytest.mark.parametrize(("latitude", "longitude"), [(47.4, 8.5), (-33.9, 151.2), (0, -179), (-90, 0), (78, 15)])
def test_without_a_time_it_is_day_everywhere_with_the_sun_to_one_side(latitude, longitude):
    azimuth, elevation = bearing_deg(state(None, latitude, longitude).sun.direction)
    assert elevation > 20
    assert 45 < -azimuth < 135


def test_a_placed_sun():
    sun = state("00:00", sun={"azimuth": 90, "elevation": 30, "illuminance": 1}).sun
    assert (*sun.direction, sun.illuminance_lx) == pytest.approx((0.75**0.5, 0, 0.5, 1))


def test_the_moon_covers_the_sun_over_dallas_in_the_eclipse_of_2024():
    eclipse = state("2024-04-08T18:42:30Z", 32.78, -96.8)
    assert degrees_apart(eclipse.sun.direction, eclipse.moon.direction) < 0.02
    assert eclipse.moon.angular_radius_rad > eclipse.sun.angular_radius_rad
    assert eclipse.moon.illuminance_lx < 1e-3


def test_a_full_moon_gives_a_third_of_a_lux_and_a_half_moon_a_tenth_of_that():
    full, half = (state("2026-01-03T00:00Z", moon={"phase": phase}).moon for phase in ("full", "half"))
    assert 0.25 < state("2026-01-03T00:00Z").moon.illuminance_lx < full.illuminance_lx < 0.42
    assert half.illuminance_lx / full.illuminance_lx == pytest.approx(0.09, abs=0.01)


@pytest.mark.parametrize("sun_azimuth", [0, 100, 180])
def test_a_placed_moon_shows_the_phase_that_is_asked(sun_azimuth):
    placed = state(
        None, sun={"azimuth": sun_azimuth, "elevation": 0}, moon={"azimuth": 0, "elevation": 0, "phase": 0.2}
    )
    assert placed.moon.direction == pytest.approx((0, 1, 0))
    assert (1 - np.dot(placed.moon.direction, placed.moon.lit_from)) / 2 == pytest.approx(0.2)
    assert np.linalg.norm(placed.moon.lit_from) == pytest.approx(1)
    assert placed.moon.lit_from[0] > 0


def test_there_is_no_moon_when_it_is_off_or_the_sky_is_uniform():
    assert state(None, moon=False).moon is None
    assert state(None, sky={"model": "uniform"}).moon is None


@pytest.mark.parametrize(
    ("instant", "among_the_stars"), [("2026-03-20T14:46Z", (1, 0, 0)), ("2026-06-21T08:24Z", (0, 0.91750, 0.39774))]
)
def test_the_stars_put_the_sun_at_the_equinox_and_the_solstice(instant, among_the_stars):
    now = state(instant, -33.9, 151.2)
    assert degrees_apart(np.dot(now.equatorial_from_local, now.sun.direction), among_the_stars) < 0.02
    assert np.linalg.det(now.equatorial_from_local) == pytest.approx(1)


def test_the_sky_turns_evenly_in_real_time():
    scene = scene_from_mapping({"time": {"start": "sunset - 1 s"}})
    states = [frame_state(scene, frame) for frame in range(1, 60)]
    for read in (lambda s: s.sun.direction, lambda s: s.moon.direction, lambda s: s.equatorial_from_local[0]):
        steps = np.linalg.norm(np.diff([read(each) for each in states], axis=0), axis=1)
        np.testing.assert_allclose(steps, steps.mean(), atol=1e-6)  # ephem's angles are 32-bit floats
        assert steps.mean() == pytest.approx(2 * np.pi / 86_400 / 24, rel=0.12)
