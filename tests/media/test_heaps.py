"""Shelves, the lesser clouds round storms, and the promises that heaps make to the integrators."""

import numpy as np
import pytest
from scipy import ndimage

from cloudrender.passes.media.company import company_of
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.media.overhead import Overhead
from tests.support import evaluate

LAYERS = {
    "congestus": {"type": "cumulus", "base": 1000, "top": 5000, "coverage": 0.4},
    "storm": {"type": "cumulonimbus", "base": 1000, "top": 11_000, "position": [0, 0], "rain": 0},
}
SHELVES, LESSER = 1, 2  # among a layer's media, if it asks for shelves


def evaluated(sky, expression, points_m, part, frame=1):
    medium = sky.media[part]
    inputs = medium.prepare(frame_state(sky.scene, frame)).inputs
    return evaluate(sky.gpu, "media/medium.glsl", f"{expression}, 0, 0", points_m, inputs, medium.defines).T[:2]


def sampled(sky, points_m, part, frame=1):
    """The extinction, and the distance that is said to be clear."""
    return evaluated(sky, "medium_sample(x.xyz, 0.0)", points_m, part, frame)


def scattered_m(count, top_m=5000):
    return np.random.default_rng(0).uniform((-15e3, -15e3, 1500), (15e3, 15e3, top_m), (count, 3))


@pytest.mark.parametrize("kind", LAYERS)
def test_spreading_adds_cloud_that_is_wide_and_thin(gpu, kind):
    sky = Overhead(gpu, {**LAYERS[kind], "spreading": {0: 0, 1: 0.9}, "lifetime": "1000 h"}, wind={"speed": 0})
    points_m = scattered_m(16_000)
    before, after = (sampled(sky, points_m, SHELVES, frame)[0] > 0.002 for frame in (1, 2))
    added_m = points_m[after & ~before]
    assert len(added_m) > 100
    steps_m = (450, 0, 0), (0, 0, 450)
    beside, above = ((sampled(sky, added_m + step_m, SHELVES, 2)[0] > 0.002).mean() for step_m in steps_m)
    assert beside > 0.6
    assert above < 0.3


@pytest.mark.parametrize(("kind", "part"), [("congestus", 0), ("storm", 0), ("storm", LESSER)])
def test_leaps_do_not_pass_over_cloud_and_nothing_is_denser_than_the_layer(gpu, kind, part):
    """The march would leave holes, and the path tracer's majorant would cut the density off."""
    sky, points_m = Overhead(gpu, {**LAYERS[kind], "spreading": 0.7}), scattered_m(16_000)
    extinction, clear_m = sampled(sky, points_m, part)
    assert 0.5 < extinction.max() / sky.media[part].profile.most_extinction_per_m <= 1 + 1e-6
    upright = np.outer(np.random.default_rng(1).uniform(-1, 1, len(clear_m)), (0, 0, 1))
    bearings = np.random.default_rng(2).uniform(0, 2 * np.pi, len(clear_m))
    for ways in (upright, np.column_stack([np.sin(bearings), np.cos(bearings), 0 * bearings])):
        landed, _ = sampled(sky, (points_m + ways * clear_m[:, None])[clear_m > 100], part)
        assert (landed > 0).mean() < 0.001


def test_the_way_to_a_far_storms_cloud_shrinks_no_faster_than_one_walks_it(gpu):
    """Storms are worn away toward the rim of their region. Too steep a wear would cut cloud there into blocks."""
    sky, points_m = Overhead(gpu, {**LAYERS["storm"], "position": [0, 31_000]}), scattered_m(16_000)
    here_m, there_m = (
        evaluated(sky, "vec2(medium_clearance_m(x.xyz))", np.add(points_m, (0, y, 0)), 0)[0] for y in (0, 500)
    )
    assert np.quantile(np.abs(here_m - there_m), 0.99) < 1.2 * 500


def test_ice_is_as_thin_as_the_path_tracer_is_told(gpu):
    sky, points_m = Overhead(gpu, {**LAYERS["storm"], "spreading": 0}), scattered_m(16_000, 11_000)
    reach_m, share = evaluated(sky, "medium_thinness(x.xyz)", points_m, 0)
    ways = np.random.default_rng(1).normal(size=points_m.shape)
    landed, _ = sampled(sky, points_m + ways * (reach_m / np.linalg.norm(ways, axis=1))[:, None], 0)
    is_thin_cloud = (reach_m > 0) & (landed > 0)
    assert is_thin_cloud.sum() > 300
    assert (landed > share * sky.media[0].profile.most_extinction_per_m)[is_thin_cloud].mean() < 0.001


@pytest.mark.parametrize(
    ("layer", "companions"),
    [
        ({"species": "humilis", "spreading": 0.5}, 1),
        ({"species": "humilis"}, 0),
        ({"species": "congestus", "spreading": 0}, 1),
        ({"species": "congestus", "spreading": 0.3}, 2),
        ({"species": "fractus", "spreading": 1}, 0),
    ],
)
def test_companions_cost_nothing_where_there_are_none(layer, companions):
    assert len(company_of(scene_from_mapping({"clouds": [layer]}), 0)) == companions


def test_deep_cumulus_has_shelves_on_some_days_and_none_on_others():
    days = [scene_from_mapping({"clouds": [{"species": "congestus"}], "render": {"seed": seed}}) for seed in range(40)]
    assert 12 < sum(len(company_of(day, 0)) == 2 for day in days) < 32


@pytest.mark.parametrize(("asked", "is_widespread"), [({}, False), ({"spreading": 0.5}, True)])
def test_a_storms_shelves_keep_to_it_unless_they_were_asked_for(asked, is_widespread):
    shelves = company_of(scene_from_mapping({"clouds": [{"type": "cumulonimbus", **asked}]}), 0)[-1]
    assert (shelves.coverage(0) > 0) == is_widespread
    assert shelves.crowding(0) >= 0.16


def test_lesser_clouds_crowd_round_a_storm_wherever_the_wind_has_taken_it(gpu):
    layer = {**LAYERS["storm"], "size": 8000, "coverage": 0.05, "lifetime": "1000 h"}
    sky = Overhead(gpu, layer, wind={"speed": 40, "from": 270})
    north_m, east_m = np.mgrid[-60e3:60e3:128j, -60e3:60e3:128j]
    for frame, storm_m in ((1, 0), (1001, 40e3)):
        covered, away_m = sky.opacity(frame, part=1, span_m=120e3) > 0.5, np.hypot(east_m - storm_m, north_m)
        assert covered[away_m < 12e3].mean() > 0.25
        assert covered[away_m > 26e3].mean() < 0.08


def test_an_anvil_with_pouches_stays_thick_where_it_would_be_a_veil(gpu):
    layer = {**LAYERS["storm"], "position": [0, 0], "size": 8000, "coverage": 0.03, "rain": 0, "spreading": 0}
    plain, pouched = (
        (Overhead(gpu, {**layer, "mammatus": amount}, columns=64).opacity(widths=5, part=0) > 0.9999).mean()
        for amount in (0, 1)
    )
    assert pouched > 1.2 * plain


@pytest.mark.parametrize(("storms", "media"), [(1, 4), (3, 12), (5, 12), (6, 12)])
def test_companions_stay_within_the_limit_on_layers(storms, media):
    scene = scene_from_mapping({"clouds": ["cumulonimbus"] * storms})
    assert 2 * storms + sum(len(company_of(scene, index)) for index in range(storms)) == media


def test_shelves_that_were_asked_for_get_the_last_room():
    scene = scene_from_mapping({"clouds": [*["cumulonimbus"] * 5, {"species": "humilis", "spreading": 0.5}]})
    assert [len(company_of(scene, index)) for index in range(6)] == [0, 0, 0, 0, 0, 1]


def test_a_loop_leaves_nothing_in_the_cache_that_changes_the_same_sky_without_one(gpu, tmp_path, monkeypatch):
    layer = {"coverage": 0.6}
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path / "alone"))
    alone = Overhead(gpu, layer).opacity()
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path / "shared"))
    Overhead(gpu, layer, output={"fps": 1, "frames": 100, "loop": True})
    np.testing.assert_array_equal(Overhead(gpu, layer).opacity(), alone)


def test_wisps_reach_beyond_the_smooth_form_and_the_light_knows_of_them(gpu):
    """In a cell that the lattice takes for empty, a wisp under a dark base would shine as if in the open."""
    sky = Overhead(gpu, {"type": "cumulus", "base": 1000, "top": 2400, "coverage": 0.5})
    points_m = np.random.default_rng(0).uniform((-5e3, -5e3, 880), (5e3, 5e3, 1700), (16_000, 3))
    expression = "medium_extinction(x.xyz, 0.0), medium_mean_extinction(x.xyz, 10.0)"
    extinction, mean = evaluated(sky, expression, points_m, 0)
    is_cloud = extinction > 1e-3
    assert (is_cloud & (mean < 0.1 * extinction)).sum() > 0.02 * is_cloud.sum()
    assert (mean[is_cloud] == 0).mean() < 0.002


def test_a_thin_sky_keeps_some_towers_whole_and_drops_the_others(gpu):
    """Wear that changed across a tower would leave only parts of what a fuller sky has."""
    layer = {**LAYERS["congestus"], "spreading": 0, "coverage": {0: 0.12, 1: 0.4}, "lifetime": "1000 h"}
    sky, plane_m = Overhead(gpu, layer, wind={"speed": 0}), np.mgrid[-16e3:16e3:120j, -16e3:16e3:120j, 3200:3201]
    thin, full = (sampled(sky, plane_m.reshape(3, -1).T, 0, frame)[0].reshape(120, 120) > 0 for frame in (1, 2))
    towers, count = ndimage.label(full)
    indices = np.arange(1, count + 1)
    kept = ndimage.mean(thin, towers, indices)[ndimage.sum(full, towers, indices) > 8]
    assert (kept > 0.7).sum() >= 2
    assert (kept < 0.1).sum() >= 4
    assert ((kept > 0.1) & (kept < 0.7)).mean() < 0.25


def test_an_anvil_thins_to_a_veil_downwind(gpu):
    layer = {**LAYERS["storm"], "size": 8000, "coverage": 0.02}
    sky = Overhead(gpu, layer, wind={"speed": 5, "from": 270})
    points_m = np.random.default_rng(0).uniform((0, -4e3, 9000), (20e3, 4e3, 10_500), (16_000, 3))
    extinction, _ = sampled(sky, points_m, 0)
    near, far = (np.percentile(extinction[abs(points_m[:, 0] - east_m) < 1000], 90) for east_m in (3e3, 13e3))
    assert 0 < far < min(0.03 * near, 1e-3)


@pytest.mark.parametrize("seed", [0, 1, 2])
def test_a_storm_has_a_waist_between_its_foot_and_its_head(gpu, seed):
    """Upwind, where the anvil does not trail. The simulated wall is upright there."""
    sky = Overhead(gpu, {**LAYERS["storm"], "size": 8000, "shear": 0}, wind={"from": 270}, render={"seed": seed})
    foot_m, waist_m, head_m = (upwind_reach_m(sky, altitude_m) for altitude_m in (2200, 5800, 9300))
    assert min(foot_m, head_m) > waist_m + 500


def upwind_reach_m(sky, altitude_m):
    plane_m = np.mgrid[-14e3:0:100j, -7e3:7e3:60j, altitude_m : altitude_m + 1].reshape(3, -1).T
    return -np.percentile(plane_m[sampled(sky, plane_m, 0)[0] > 1e-3, 0], 3)


def test_rags_range_from_thin_to_dense_within_one_sky(gpu):
    sky = Overhead(gpu, {"type": "cumulus", "base": 1000, "top": 2400, "coverage": 0.5})
    extinction, _ = sampled(sky, np.random.default_rng(0).uniform((-9e3, -9e3, 1100), (9e3, 9e3, 1300), (16_000, 3)), 0)
    thin, dense = np.percentile(extinction[extinction > 1e-3], [25, 97])
    assert dense > 4 * thin
