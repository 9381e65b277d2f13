"""The `grid` medium."""

import numpy as np
import pytest

from cloudrender.errors import InputError
from cloudrender.passes.media.volumes import GridMedium
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import state_at
from tests.light.scenes import green
from tests.path.scenes import green as traced
from tests.path.scenes import grid, panorama
from tests.support import evaluate

ORIGIN, EDGES = np.array([100, -200, 1000]), np.array([400, 600, 200])


def sample(gpu, folder, densities, shares, **keys):
    """Extinction and clearance at points given as shares of the box, for a camera away from the origin."""
    cloud = grid(folder, densities, 0.5, ORIGIN.tolist(), EDGES.tolist(), **keys)
    scene = scene_from_mapping({"clouds": [cloud], "camera": {"position": [30, 40, 2]}})
    medium = GridMedium(gpu, scene, scene.clouds[0])
    inputs = medium.prepare(state_at(scene, 1, 0)).inputs
    points = ORIGIN + np.array(shares) * EDGES - (30, 40, 0)
    return evaluate(gpu, "media/medium.glsl", "medium_sample(x.xyz, 0.0), 0, 0", points, inputs, medium.defines).T[:2]


def test_values_sit_at_cell_centres_and_are_zero_outside(gpu, tmp_path):
    densities = np.arange(24).reshape(2, 3, 4)
    shares = [(3 / 8, 5 / 6, 1 / 4), (0.5, 0.5, 0.5), (0.99, 0.99, 0.99), (1.01, 0.5, 0.5), (0.5, 0.5, -0.01)]
    extinction, _ = sample(gpu, tmp_path, densities, shares)
    assert extinction == pytest.approx(0.5 * np.array([densities[0, 2, 1], 11.5, 23, 0, 0]), abs=0.03)


def test_clearance_never_reaches_cloud(gpu, tmp_path):
    densities = np.zeros((40, 250, 130))
    densities[20, 77, 31] = 1
    shares = np.random.default_rng(0).normal(centre := np.array([31.5 / 130, 77.5 / 250, 20.5 / 40]), 0.08, (4000, 3))
    _, clearance_m = sample(gpu, tmp_path, densities, shares.clip(0, 1))
    gaps_m = (np.abs(shares.clip(0, 1) - centre) - 1 / np.array([130, 250, 40])).clip(0) * EDGES
    assert (clearance_m <= np.linalg.norm(gaps_m, axis=1)).all()
    assert clearance_m.max() > 40


def test_detail_carves_the_edge_and_spares_the_core(gpu, tmp_path):
    densities = np.broadcast_to(np.linspace(0, 1, 8), (8, 8, 8))
    shares = np.random.default_rng(0).random((3000, 3))
    plain, carved = (sample(gpu, tmp_path, densities, shares, detail=detail)[0] for detail in (0, 0.7))
    edge, core = (shares[:, 0] > 0.25) & (shares[:, 0] < 0.35), shares[:, 0] > 0.7
    assert 0.2 < np.mean(carved[edge] == 0) < 0.9
    assert carved[core] == pytest.approx(plain[core])
    assert (carved <= plain).all()


@pytest.mark.parametrize("value", [np.nan, np.inf, -1])
def test_impossible_densities_are_refused(gpu, tmp_path, value):
    with pytest.raises(InputError, match=r"grid\.npy.*must be from 0"):
        sample(gpu, tmp_path, np.full((2, 2, 2), value), [(0, 0, 0)])


def test_a_striped_cloud_agrees_with_the_path_tracer(tmp_path):
    """Thick and thin stripes, from above: light crosses from one to the other."""
    stripes = np.tile(np.repeat([1, 0.12], 12), (4, 4, 6))
    scene = panorama(
        [grid(tmp_path, stripes, 0.06, (-1500, -1500, 1000), (3000, 3000, 250))],
        sun_elevation=50,
        size=(24, 8),
        samples=1536,
    )
    scene["camera"] = {"position": [0, 0, 11_250], "pitch": -90, "fov": 5.7, "exposure": "none"}
    ours, theirs = (
        picture.mean(0).reshape(2, 4, 3).mean((0, 2))
        for picture in (green(scene, samples=8, quality="standard"), traced(scene))
    )
    assert np.abs(ours - theirs).sum() < 0.08 * theirs.sum()


@pytest.mark.parametrize(("extinction", "sun_azimuth"), [(0.006, 180), (0.01, 40)])
def test_a_thin_ball_agrees_with_the_path_tracer(extinction, sun_azimuth, tmp_path):
    """From the sun's side it is dim, since most light goes on through."""
    radii = np.linalg.norm(np.mgrid[-1:1:16j, -1:1:16j, -1:1:16j], axis=0)
    ball = grid(tmp_path, (4 - 4 * radii).clip(0, 1), extinction, (-250, 1000, 1000), (500, 500, 500))
    scene = panorama([ball], sun_elevation=15, size=(24, 24), samples=768)
    scene["camera"] = {"position": [0, 0, 1250], "look_at": [0, 1250, 1250], "fov": 24, "exposure": "none"}
    scene["sun"]["azimuth"] = sun_azimuth
    assert green(scene, samples=8).sum() == pytest.approx(traced(scene).sum(), rel=0.08)
