"""Where shadows fall, and that the light holds still as the grids move."""

import math

import numpy as np
import pytest

from cloudrender.pipeline.world import World
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import state_at
from tests.light.scenes import green, marched
from tests.path.scenes import grid, panorama, slab, upward
from tests.support import evaluate

CUMULUS = [{"type": "cumulus", "coverage": 0.4}]


def looking(scene, position, pitch, heading=0, fov=60):
    camera = {"position": position, "pitch": pitch, "heading": heading, "fov": fov, "exposure": "none"}
    return {**scene, "camera": camera}


@pytest.mark.parametrize("elevation", [60, 20, 5])
def test_a_shadow_falls_along_the_beam(elevation, tmp_path):
    """A black box, 1 km wide and from 1 to 1.5 km up, under a sun in the north."""
    scene = panorama(
        [grid(tmp_path, np.ones((2, 2, 2)), 0.05, albedo=0)], sun_elevation=elevation, ground=1, size=(4, 4)
    )
    run = 1 / math.tan(math.radians(elevation))

    def lit(east_m, north_m):
        ground = green(looking(scene, [east_m, north_m, 50], -90, fov=2), samples=1).mean()
        return ground * math.pi / math.sin(math.radians(elevation))

    near_m, far_m, margin_m = 500 - 1000 * run, -500 - 1500 * run, 60 * max(run, 1)
    assert [lit(0, near_m + margin_m), lit(0, far_m - margin_m), lit(560, -1250 * run)] == pytest.approx(
        [1] * 3, abs=0.05
    )
    assert max(lit(0, near_m - 2 * margin_m), lit(0, far_m + 2 * margin_m), lit(440, -1250 * run)) < 0.05


@pytest.mark.parametrize(("elevation", "lit_side"), [(2, "top"), (-0.8, "base")])
def test_a_sun_at_the_horizon_lights_one_side_of_a_deck(elevation, lit_side):
    scene = upward([slab(60, 3000, 3400)], sun_elevation=elevation, size=(4, 4))
    sides = {"base": green(scene).mean(), "top": green(looking(scene, [0, 0, 5000], -90, fov=1)).mean()}
    brighter = sides.pop(lit_side)
    lambertian = math.sin(math.radians(abs(elevation))) / math.pi
    assert 0.3 * lambertian < brighter < 1.2 * lambertian
    assert 0 < sides.popitem()[1] < 0.3 * brighter


def test_a_cloud_shades_the_layer_below_it(tmp_path):
    above = grid(tmp_path, np.ones((2, 2, 2)), 0.05, origin=(-1000, 0, 2000), size=(2000, 2000, 300), albedo=0)
    scene = panorama([slab(30), above], sun_elevation=45, size=(4, 4))
    shaded, sunlit = (green(looking(scene, [east_m, 0, 1300], -90, fov=2)).mean() for east_m in (0, 4000))
    assert shaded < 0.05 * sunlit


def test_the_light_does_not_jump_when_the_grids_do():
    """At the origin every level shifts by a cell at once. A few pixels differ by the march's noise."""
    scene = panorama(CUMULUS, sun_elevation=30, sky=0.02, ground=0.2, size=(96, 54), samples=2)
    before, after = (green(looking(scene, [offset_m, offset_m, 400], 8, 150)) for offset_m in (-0.001, 0.001))
    assert np.percentile(np.abs(after / before - 1), 93) < 0.005


def light_at(gpu, camera_m, points_m):
    """The extinction, and the light sent down, at fixed places."""
    mapping = looking(panorama(CUMULUS, sun_elevation=30, sky=0.02, ground=0.2), camera_m, 10)
    scene = scene_from_mapping(marched(mapping))
    world = World(gpu, scene, scene.output.size, scene.output.size)
    inputs, _ = world.prepare(state_at(scene, 1, 0))
    (march,) = world.layers
    both = "medium_extinction(x.xyz, 1.0), cloud_source(Point(x.xyz, vec3(0, 0, 1), 1.0, 8.0, 0.05, 0.0, 1.0, 0.5))"
    inputs = {**inputs, **march.medium_inputs}
    return evaluate(gpu, "light/source.glsl", both, points_m - (*camera_m[:2], 0), inputs, march.defines).T[::2]


def test_the_light_does_not_swim_as_the_camera_moves(gpu):
    points_m = np.random.default_rng(0).uniform((-300, 800, 1000), (300, 1800, 1800), (3000, 3))
    (extinction, here), (_, there) = (light_at(gpu, [east_m, east_m, 900], points_m) for east_m in (0, 42))
    in_cloud = extinction > 0.01
    assert in_cloud.sum() > 50
    assert np.abs(there - here)[in_cloud].mean() < 0.005 * here[in_cloud].mean()


def test_coarser_levels_match_finer_ones(gpu):
    """The same clouds from 2 km and from 9 km: a seam would show if their light differed on the whole."""
    points_m = np.random.default_rng(0).uniform((-1500, 1500, 1000), (1500, 3000, 1800), (8000, 3))
    (extinction, near), (_, far) = (light_at(gpu, [0, north_m, 900], points_m) for north_m in (0, -7000))
    in_cloud = extinction > 0.01
    assert far[in_cloud].mean() == pytest.approx(near[in_cloud].mean(), rel=0.15)
