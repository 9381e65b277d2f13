"""Shelves, the lesser clouds round storms, and the promises that heaps make to the integrators."""

import numpy as np
import pytest

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.atlas import form_of
from cloudrender.passes.media.named import with_lesser_clouds
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.media.overhead import Overhead
from tests.support import evaluate

LAYERS = {
    "congestus": {"type": "cumulus", "base": 1000, "top": 5000, "coverage": 0.4},
    "storm": {"type": "cumulonimbus", "base": 1000, "top": 11_000, "position": [0, 0], "rain": 0},
}


def sampled(sky, points_m, frame=1, part=-1):
    """The extinction, and the distance that is said to be clear."""
    medium = sky.media[part]
    inputs = medium.prepare(frame_state(sky.scene, frame)).inputs
    found = evaluate(
        sky.gpu, "media/medium.glsl", "vec4(medium_sample(x.xyz, 0.0), 0, 0)", points_m, inputs, medium.defines
    )
    return found[:, 0], found[:, 1]


def scattered_m(count):
    return np.random.default_rng(0).uniform((-15e3, -15e3, 1500), (15e3, 15e3, 5000), (count, 3))


@pytest.mark.parametrize("kind", LAYERS)
def test_spreading_adds_cloud_that_is_wide_and_thin(gpu, kind):
    sky = Overhead(gpu, {**LAYERS[kind], "spreading": {0: 0, 1: 0.9}, "lifetime": "1000 h"}, wind={"speed": 0})
    points_m = scattered_m(8000)
    before, after = (sampled(sky, points_m, frame)[0] > 0 for frame in (1, 2))
    added_m = points_m[after & ~before]
    assert len(added_m) > 100
    beside, above = ((sampled(sky, added_m + step_m, 2)[0] > 0).mean() for step_m in ((450, 0, 0), (0, 0, 450)))
    assert beside > 0.6
    assert above < 0.3


@pytest.mark.parametrize(("kind", "part"), [("congestus", 0), ("storm", 0), ("storm", 1)])
def test_leaps_do_not_pass_over_cloud_and_nothing_is_denser_than_the_layer(gpu, kind, part):
    """The march would leave holes, and the path tracer's majorant would cut the density off."""
    sky, points_m = Overhead(gpu, {**LAYERS[kind], "spreading": 0.7}), scattered_m(16_000)
    extinction, clear_m = sampled(sky, points_m, part=part)
    assert 0.5 < extinction.max() / sky.media[0].profile.most_extinction_per_m <= 1 + 1e-6
    leaps_m = np.outer(clear_m, (0, 0, 1)) * np.random.default_rng(1).uniform(-1, 1, (len(clear_m), 1))
    landed, _ = sampled(sky, (points_m + leaps_m)[clear_m > 100], part=part)
    assert (landed > 0).mean() < 0.001


def test_shelves_cost_nothing_where_there_are_none():
    def spreads(**layer):
        return form_of(scene_from_mapping({"clouds": [layer]}).clouds[0], 1000, Dice(0)).spreads

    assert spreads(species="humilis", spreading=0.5)
    assert not spreads(species="humilis")
    assert not spreads(species="congestus", spreading=0)


def test_lesser_clouds_crowd_round_a_storm_wherever_the_wind_has_taken_it(gpu):
    layer = {**LAYERS["storm"], "size": 8000, "coverage": 0.05, "lifetime": "1000 h"}
    sky = Overhead(gpu, layer, wind={"speed": 40, "from": 270})
    north_m, east_m = np.mgrid[-60e3:60e3:128j, -60e3:60e3:128j]
    for frame, storm_m in ((1, 0), (1001, 40e3)):
        covered, away_m = sky.opacity(frame, part=1, span_m=120e3) > 0.5, np.hypot(east_m - storm_m, north_m)
        assert covered[away_m < 12e3].mean() > 0.25
        assert covered[away_m > 26e3].mean() < 0.08


@pytest.mark.parametrize(("storms", "media"), [(1, 3), (4, 12), (5, 12), (6, 12)])
def test_lesser_clouds_stay_within_the_limit_on_layers(storms, media):
    scene = scene_from_mapping({"clouds": ["cumulonimbus"] * storms})
    assert 2 * storms + len(with_lesser_clouds(scene)) == media


def test_a_loop_leaves_nothing_in_the_cache_that_changes_the_same_sky_without_one(gpu, tmp_path, monkeypatch):
    layer = {"coverage": 0.6}
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path / "alone"))
    alone = Overhead(gpu, layer).opacity()
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path / "shared"))
    Overhead(gpu, layer, output={"fps": 1, "frames": 100, "loop": True})
    np.testing.assert_array_equal(Overhead(gpu, layer).opacity(), alone)
