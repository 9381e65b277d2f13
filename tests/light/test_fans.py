"""Light that a cloud scatters forward leaves the beam, and the line of sight, within a short way."""

import math

import numpy as np
import pytest

from tests.light.scenes import green
from tests.path.scenes import DROPLETS, grid, panorama
from tests.path.scenes import green as traced


def veil(folder, depth):
    """300 m wide and 2 km up."""
    return grid(folder, np.ones((2, 2, 2)), depth / 100, (-150, -150, 2000), (300, 300, 100), phase=DROPLETS)


def looking_down(scene, position, fov):
    return {**scene, "camera": {"position": position, "pitch": -90, "fov": fov, "exposure": "none"}}


@pytest.mark.parametrize("depth", [1, 4])
def test_a_small_thin_cloud_casts_as_deep_a_shadow_as_the_path_tracer_finds(depth, tmp_path):
    """Were all its forward light to stay in the beam, it would leave 0.8 and 0.45."""
    scene = panorama([veil(tmp_path, depth)], sun_elevation=89.9, ground=1, size=(8, 8), samples=512)
    scene = looking_down(scene, [0, 0, 100], 50)
    ours, theirs = (math.pi * picture.mean() for picture in (green(scene, samples=2), traced(scene)))
    assert ours == pytest.approx(theirs, abs=0.06)


def test_an_even_deck_gives_the_ground_as_much_whatever_its_height(tmp_path):
    """What fans out of one place's beam falls on the next."""

    def ground(base_m):
        ripples = np.tile([1, 0.6], (2, 2, 100))  # which make its clouds small
        deck = grid(tmp_path, ripples, 0.02, (-20e3, -20e3, base_m), (40e3, 40e3, 100), phase=DROPLETS)
        scene = panorama([deck], sun_elevation=60, ground=1, size=(8, 8))
        return green(looking_down(scene, [0, 0, 10], 100), samples=2).mean()

    assert ground(2500) == pytest.approx(ground(20), rel=0.05)


def test_a_wisp_hides_a_bright_patch_behind_it_as_in_the_path_tracer(tmp_path):
    """A wisp scatters the dark sky round it into the line of sight, in place of the patch."""
    densities = np.zeros((40, 10, 10))
    densities[:4], densities[-2:, 3:7, 3:7] = 1, 0.3
    clouds = [grid(tmp_path, densities, 0.1, (-400, -400, 1000), (800, 800, 2000), phase=DROPLETS)]
    scene = looking_down(panorama(clouds, sun_elevation=45, size=(8, 8), samples=2048), [0, 0, 6000], 2)
    assert green(scene, samples=16).mean() == pytest.approx(traced(scene).mean(), rel=0.15)
