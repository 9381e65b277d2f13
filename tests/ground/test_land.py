import math

import numpy as np
import pytest

from cloudrender.frame import Request
from cloudrender.passes.ground.erosion import eroded_tile
from cloudrender.passes.ground.ground import Ground
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from tests.ground.views import SUN_LX, altitude_m, bare, depth_m, from_above
from tests.support import render

TYPES = ["plain", "hills", "mountains"]


def test_flat_is_lambertian_out_to_the_planets_horizon():
    camera = {"position": [0, 0, 10_000], "pitch": 0, "fov": 0.3}
    pixels = render(bare({"type": "flat", "albedo": 0.4}, camera, (1, 64), sky=50, elevation=30)).pixels[:, 0, 1]
    tangents = (np.arange(64) - 31.5) * 2 * math.tan(math.radians(0.15))
    is_ground = tangents > math.sqrt(2 * 10_000 / 6_371_000)
    assert pixels == pytest.approx(np.where(is_ground, 0.4 * (50 + SUN_LX * 0.5 / math.pi), 50), rel=2e-3)


def test_none_shows_the_sky_below():
    assert render(bare("none", {"pitch": -60}, sky=50)).pixels == pytest.approx(50, rel=1e-3)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("keys", [{}, {"seed": 5, "lookout": 20}, {"seed": 2**32 - 1, "lookout": 0}])
def test_the_ground_at_the_origin_is_at_zero(kind, keys):
    assert altitude_m({"type": kind, **keys}, camera_m=2) == pytest.approx(0, abs=0.02)


@pytest.mark.parametrize("kind", TYPES)
@pytest.mark.parametrize("seed", [0, 1, 2])
def test_the_default_camera_has_an_open_view_all_round(kind, seed):
    for heading in (0, 120, 240):
        depth = depth_m(bare({"type": kind, "seed": seed}, {"heading": heading}, (32, 18)))
        assert np.isinf(depth[:9]).all()
        assert 150 < depth[-1].min() <= depth[-1].max() < 20_000


def test_every_cell_of_the_eroded_tile_lies_above_its_rivers():
    heights = eroded_tile(128)
    lowest_neighbour = np.min([np.roll(heights, (y, x), (0, 1)) for y in (-1, 0, 1) for x in (-1, 0, 1) if x or y], 0)
    assert np.mean((heights < lowest_neighbour) & (heights > 0.02)) < 0.01  # 1 in 9 cells of noise is a pit
    assert (heights.min(), heights.max()) == pytest.approx((0, 1), abs=1e-3)


def test_mountains_do_not_repeat_with_their_tile():
    def heights(centre):
        depth = depth_m(bare("mountains", from_above(15_000, centre)))
        return (depth / np.hypot(1, np.hypot(*np.mgrid[-15.5:16, -15.5:16]) * 15_000 / 32 / 40_000)).ravel()

    first = heights((30_000, 0))
    for centre in [(90_000, 0), (30_000, 60_000), (-30_000, 0)]:
        assert np.corrcoef(first, heights(centre))[0, 1] < 0.6


@pytest.mark.parametrize("position", [[0, 0, 2], {0: [0, 0, 2], 1: [300, 0, 50]}])
def test_a_frame_does_not_depend_on_those_before(position):
    mapping = bare("plain", {"position": position, "pitch": -3}, (96, 48), sky=100, elevation={0: 5, 1: 40}, render={})
    mapping["output"]["frames"] = 4
    with Renderer(scene_from_mapping(mapping)) as renderer:
        pixels = [renderer.render(number, Request("linear")).pixels for number in (3, 1, 2, 3)]
    assert np.array_equal(pixels[0], pixels[3])
    assert not np.array_equal(pixels[2], pixels[3])


def test_a_remembered_survey_equals_a_fresh_one():
    still = bare("plain", {"pitch": -3}, (96, 48), sky=100, render={})
    clip = {**still, "output": {"size": (96, 48), "frames": 2}}
    assert np.array_equal(render(still).pixels, render(clip, frame=2).pixels)


def test_land_and_its_shadows_stay_put_under_a_moving_camera():
    def picture(east_m):
        return render(bare("plain", from_above(640, (2000 + east_m, 0)), (64, 64), elevation=10)).pixels

    here, beside = picture(0)[:, 3:], picture(30)[:, :-3]
    assert np.abs(here - beside).mean() < 0.1 * np.abs(here - picture(0)[:, :-3]).mean()


@pytest.mark.parametrize("ground", ["plain", {"type": "mountains", "snow_line": 500}])
def test_the_albedo_given_to_the_sky_is_the_lands_mean(gpu, ground):
    scene = bare(ground, from_above(40_000), (64, 64), sky=1, sun=0)
    loaded = scene_from_mapping(scene)
    albedo = Ground(gpu, loaded).constants(frame_state(loaded, 1))["u_ground_albedo"]
    assert albedo == pytest.approx(render(scene).pixels.mean((0, 1)), rel=0.2)  # hollows see less of the sky


def test_clouds_shade_the_land():
    slab = {"type": "slab", "base": 3000, "top": 3200, "extinction": 0.1}
    shadow = render(bare("plain", {"pitch": -60}, clouds=[slab]), layers=True).layers["ground_shadow"]
    assert shadow.min() > 0.9


def test_a_buried_camera_is_reported(caplog):
    render(bare("plain", {}))
    assert not caplog.text
    render(bare("plain", {"position": [0, 0, -30]}))
    assert "at z = -30 m, is below the land" in caplog.text
