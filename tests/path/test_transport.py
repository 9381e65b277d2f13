"""The path tracer against closed forms and an outside solver."""

import math

import numpy as np
import pytest
from numpy.polynomial.legendre import legval

from cloudrender.passes.light.phase import Lobes
from tests.disort import slab_radiance
from tests.path.scenes import DROPLETS, HG, green, grid, panorama, slab, upward
from tests.support import render

SIZE = (96, 48)
TWO_LOBES = {"g": 0.7, "g2": -0.5, "blend": 0.3}
LOBES = {"hg": Lobes(0.85), "droplets": Lobes.of_droplets(20), "two": Lobes(0.7, -0.5, 0, 0.3)}
PHASES = {"hg": HG, "droplets": DROPLETS, "two": TWO_LOBES}


def assert_matches_disort(picture, expected, from_below=True):
    """Away from the horizon, where the planet's curve shows, and from the sun, where the streams are too few."""
    half = picture[: SIZE[1] // 2] if from_below else picture[SIZE[1] // 2 :]
    judged = np.ones(half.shape, bool)
    judged[slice(-4, None) if from_below else slice(4)] = False
    judged[6:18, 42:54] &= not from_below
    ours, theirs = ((image * judged).reshape(2, 12, 4, 24).sum((1, 3)) for image in (half, expected))
    assert ours.sum() == pytest.approx(theirs.sum(), rel=0.025)
    assert np.abs(ours - theirs).sum() / theirs.sum() < 0.05


@pytest.mark.parametrize("phase", [HG, DROPLETS])
@pytest.mark.parametrize("altitude", [10, 1050, 3000])
def test_a_white_furnace_comes_out_at_one(phase, altitude):
    np.testing.assert_allclose(green(panorama([slab(8, phase=phase)], altitude, sky=1, ground=1)), 1, atol=1e-4)


def test_a_grid_in_a_white_furnace_is_invisible(tmp_path):
    cloud = grid(tmp_path, np.random.default_rng(0).random((9, 20, 20)) ** 4, 0.2)
    np.testing.assert_allclose(green(upward([cloud], fov=80, sky=1)), 1, atol=1e-4)


@pytest.mark.parametrize(
    ("phase", "depth", "albedo", "ground", "sky", "from_below"),
    [
        ("hg", 1, 1, 0, 0, True),
        ("hg", 12, 1, 0.6, 0.05, True),
        ("two", 4, 0.9, 0.3, 0, False),
        ("droplets", 10, 0.99, 0.2, 0, True),
        ("droplets", 200, 1, 0, 0, False),
    ],
)
def test_a_slab_agrees_with_disort(phase, depth, albedo, ground, sky, from_below):
    clouds = [slab(depth, phase=PHASES[phase], albedo=albedo)]
    picture = green(panorama(clouds, 10 if from_below else 1500, 45, sky, ground, SIZE, samples=48))
    expected = slab_radiance(SIZE, depth, albedo, LOBES[phase], 45, ground, sky, from_below)
    assert_matches_disort(picture, expected, from_below)


@pytest.mark.parametrize(("depth", "albedo", "from_below"), [(30, 1, True), (60, 0.995, False)])
def test_long_blunt_steps_deep_in_a_walk_agree_with_disort(depth, albedo, from_below):
    scene = panorama(
        [slab(depth, phase=DROPLETS, albedo=albedo)], 10 if from_below else 1500, 45, size=SIZE, samples=32
    )
    exact = green({**scene, "render": {**scene["render"], "samples": 2}})
    scene["render"]["exact_bounces"] = 16
    assert not np.array_equal(exact, green({**scene, "render": {**scene["render"], "samples": 2}}))
    expected = slab_radiance(SIZE, depth, albedo, LOBES["droplets"], 45, 0, 0, from_below)
    assert_matches_disort(green(scene), expected, from_below)


def test_the_ground_under_a_slab_is_lit_by_paths():
    picture = green(panorama([slab(12)], 10, 45, ground=0.5, size=SIZE, samples=32))
    sky = slab_radiance((96, 192), 12, 1, LOBES["hg"], 45, 0.5).mean(1)
    weights = np.sin(2 * (np.arange(96) + 0.5) / 192 * math.pi)
    assert picture[26:].mean() == pytest.approx(0.5 * np.average(sky, weights=weights), rel=0.025)


def test_layers_that_overlap_and_stand_apart_scatter_as_one_slab(tmp_path):
    wide = grid(tmp_path, np.ones((3, 4, 4)), 0.005, (-1e5, -1e5, 1050), (2e5, 2e5, 200))
    clouds = [slab(2), wide, slab(3, 1500, 1600)]
    picture = green(panorama(clouds, 10, 45, ground=0.3, size=SIZE, samples=48))
    assert_matches_disort(picture, slab_radiance(SIZE, 6, 1, LOBES["hg"], 45, 0.3))


def test_the_glow_round_the_sun_follows_small_angle_theory():
    depth, fov, side = 3, 16, 48
    picture = green(upward([slab(depth, phase=DROPLETS)], fov, sun_elevation=90, size=(side, side), samples=128))
    angles = np.arctan(
        np.hypot(*np.indices((side, side)) - (side - 1) / 2) * math.tan(math.radians(fov / 2)) * 2 / side
    )
    orders = np.arange(3000)
    kept = np.exp(-depth * (1 - LOBES["droplets"].moments(len(orders)))) - math.exp(-depth)
    expected = legval(np.cos(angles), (2 * orders + 1) / (4 * math.pi) * kept)
    for inner, outer in [(0, 1), (1, 2), (2, 4), (4, 6), (6, 8)]:
        ring = (inner <= np.degrees(angles)) & (np.degrees(angles) < outer)
        assert picture[ring].mean() == pytest.approx(expected[ring].mean(), rel=0.08), f"{inner} to {outer} degrees"
    assert (picture / expected).max() < 2.5, "a firefly"


@pytest.mark.parametrize("phase", [HG, DROPLETS])
@pytest.mark.parametrize("depth", [0.1, 1, 3])
def test_transmittance_follows_beer_lambert(depth, phase):
    picture = green(upward([slab(depth, phase=phase, albedo=0)], sky=1, size=(64, 64), samples=16))
    assert picture.mean() == pytest.approx(math.exp(-depth), rel=0.03)


def test_transmittance_through_a_grid_follows_its_mean_density(tmp_path):
    column = np.random.default_rng(1).random(100) ** 6
    cloud = grid(tmp_path, np.broadcast_to(column[:, None, None], (100, 8, 8)), 0.025, albedo=0)
    picture = green(upward([cloud], sky=1, size=(64, 64), samples=16))
    assert picture.mean() == pytest.approx(math.exp(-0.025 * 500 * column.mean()), rel=0.02)


def test_opacity_counts_the_forward_peak():
    frame = render(upward([slab(1, phase=DROPLETS)], size=(64, 64)), layers=True)
    assert 1 - frame.layers["cloud_opacity"].mean() == pytest.approx(math.exp(-1), rel=0.02)


def test_the_suns_disc_is_dimmed_smoothly_by_thick_cloud():
    frame = render(upward([slab(9, albedo=0)], sun_elevation=90, size=(16, 16), samples=64), layers=True)
    np.testing.assert_allclose(1 - frame.layers["cloud_opacity"], math.exp(-9), rtol=0.5)


def test_the_ground_keeps_its_colour():
    scene = panorama([slab(0)], sun_elevation=30, ground=[0.1, 0.4, 0.8], size=SIZE)
    ground = render(scene).pixels[SIZE[1] // 2 + 2 :].mean((0, 1))
    np.testing.assert_allclose(ground, np.multiply([0.1, 0.4, 0.8], 0.5 / math.pi), rtol=0.02)


def test_the_ground_hides_a_sun_below_the_horizon():
    assert not green(panorama([slab(2)], sun_elevation=-20, ground=0.5)).any()
