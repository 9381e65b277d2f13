"""The phase tables and majorants that the path tracer reads."""

import math

import numpy as np
import pytest
from numpy.polynomial.legendre import legvander
from scipy.ndimage import map_coordinates

from cloudrender.passes.light.phase import Lobes
from cloudrender.passes.path.majorants import best_bounds, block_maxima
from cloudrender.passes.path.phase_table import ANGLES, ROWS, phase_table
from tests.support import evaluate

LOBES = [Lobes(0), Lobes(0.85), Lobes(-0.9), Lobes(0.99), Lobes(0.8, -0.4, 0, 0.2), *map(Lobes.of_droplets, (5, 50))]


def on_gpu(gpu, lobes, expression, arguments):
    table = phase_table(lobes)
    inputs = {
        "u_phase_values": gpu.texture((ANGLES, ROWS), 2, "f4", table.values),
        "u_phase_turns": gpu.texture((ANGLES, 1), 1, "f4", table.turns),
    }
    defines = {"PHASE_ANGLES": ANGLES, "PHASE_ROWS": ROWS, "MEDIUM_COUNT": 1}
    return evaluate(gpu, "path/phase.glsl", expression, arguments, inputs, defines)


@pytest.mark.parametrize("lobes", LOBES)
def test_sampled_directions_have_the_phase_functions_moments(gpu, lobes):
    counts = np.arange(16384) + 0.5
    randoms = np.stack([counts / len(counts), counts * 0.618034 % 1], -1)
    axis = np.array([0.48, -0.6, -0.64])
    directions = on_gpu(gpu, lobes, "turned(vec3(0.48, -0.6, -0.64), phase_turn(0, x.x), x.y), 0", randoms)[:, :3]
    peak = phase_table(lobes).peak_share
    moments = peak + (1 - peak) * legvander(directions @ axis, 3).mean(0)
    # The peak counts as no turn at all, which raises moment l by about l (l + 1) / 2 times the mean cosine's rise.
    assert (np.abs(moments - lobes.moments(4)) < 7e-4 * np.array([1, 1, 3, 6])).all()
    np.testing.assert_allclose(np.cross(directions.mean(0), axis), 0, atol=1e-3)


@pytest.mark.parametrize("lobes", LOBES)
@pytest.mark.parametrize("row", [1, 4])
def test_the_tabulated_values_integrate_to_one(gpu, lobes, row):
    edges = np.linspace(0, math.pi, 16385)
    angles = (edges[1:] + edges[:-1]) / 2
    arguments = np.stack([np.sin(angles), np.cos(angles), np.full_like(angles, row)], -1)
    values = on_gpu(gpu, lobes, "phase_values(int(x.z), vec3(x.xy, 0), vec3(0, 1, 0)), 0, 0", arguments)
    values = values[:, :2].sum(1) * (1 - phase_table(lobes).peak_share)
    assert values @ (-math.tau * np.diff(np.cos(edges))) == pytest.approx(1, abs=0.005)
    if row == 1:
        beyond_the_suns_blur = angles > math.radians(2)
        np.testing.assert_allclose(
            values[beyond_the_suns_blur], lobes.value(np.cos(angles[beyond_the_suns_blur])), rtol=0.04
        )


def test_ordinary_lobes_are_traced_whole():
    assert phase_table(Lobes(0.9)).peak_share == 0
    assert phase_table(Lobes.of_droplets(15)).peak_share > 0.4


def test_majorants_bound_the_interpolated_density_within_their_reach():
    random = np.random.default_rng(0)
    densities = (random.random((17, 30, 41)) * (random.random((17, 30, 41)) < 0.003)).astype(np.float32)
    blocks = np.array([7, 13, 41])
    bounds = best_bounds(block_maxima(densities, tuple(blocks)), 3.0)

    places = random.random((16384, 3))
    majorants, reaches = bounds[tuple((places * blocks).astype(int).T)].T
    reached = places + random.uniform(-1, 1, places.shape) * reaches[:, None] / blocks
    found = map_coordinates(densities, (reached * densities.shape - 0.5).T, order=1, mode="nearest")
    assert (found <= majorants).all()
    assert (found > 0).sum() > 50
    assert majorants.mean() < 0.5 * densities.max()
