import math

import numpy as np
import pytest
from PIL import Image

from tests.ground.views import SUN_LX, altitude_m, bare, depth_m, from_above
from tests.support import render


@pytest.fixture
def heightmap(tmp_path):
    """Land 4 km wide from heights in [0, 1], painted so that it has no trees."""

    def make(heights, dtype=np.uint16, colours=((188, 188, 188),), **keys):
        Image.fromarray(np.round(heights * np.iinfo(dtype).max).astype(dtype)).save(tmp_path / "heights.png")
        Image.fromarray(np.array(colours, np.uint8)[:, None]).save(tmp_path / "colours.png")
        files = {"file": str(tmp_path / "heights.png"), "color_file": str(tmp_path / "colours.png")}
        return {"type": "heightmap", "width": 4000, "height": 1000, **files, **keys}

    return make


def slope_to_the_north_east():
    south, east = (np.mgrid[:400, :800] + 0.5) / 800
    return 0.8 * east + 0.4 * (0.5 - south)


def ridge():
    """From west to east through the origin, with slopes of 45°."""
    return np.tile(np.clip(1 - np.abs(np.arange(800) - 399.5) / 60, 0, 1)[:, None], 800) * 0.3


@pytest.mark.parametrize(("dtype", "tolerance_m"), [(np.uint8, 2.5), (np.uint16, 1)])
def test_heights_follow_the_picture_with_north_at_the_top(heightmap, dtype, tolerance_m):
    ground = heightmap(slope_to_the_north_east(), dtype)
    assert altitude_m(ground) == pytest.approx(0, abs=0.02)
    assert altitude_m(ground, (1000, 0)) == pytest.approx(200, abs=tolerance_m)
    assert altitude_m(ground, (0, -800)) == pytest.approx(-80, abs=tolerance_m)


def test_base_and_center_place_the_land(heightmap):
    ground = heightmap(slope_to_the_north_east(), base=100, center=[5000, 0])
    assert altitude_m(ground, (5000, 0)) == pytest.approx(600, abs=1)


def test_land_sinks_to_its_low_edges_without_a_cliff(heightmap):
    ground = heightmap(slope_to_the_north_east(), base=0)
    across_edge = [altitude_m(ground, (east_m, 0)) for east_m in (1990, 2010, 2300, 2700, 90_000)]
    assert across_edge[0] == pytest.approx(across_edge[1], abs=5)
    assert across_edge[1] > across_edge[2] > across_edge[3] == pytest.approx(across_edge[4], abs=0.1)
    assert across_edge[4] < 200


def test_the_colour_picture_is_the_albedo(heightmap):
    ground = heightmap(ridge(), colours=[(188, 0, 0)] * 4 + [(0, 0, 188)] * 4, base=0)
    pixels = render(bare(ground, from_above(3200), elevation=90)).pixels * math.pi / SUN_LX
    assert pixels[2, 16] == pytest.approx((0.5, 0, 0), abs=0.02)
    assert pixels[-3, 16] == pytest.approx((0, 0, 0.5), abs=0.02)


def test_a_ridge_stands_against_the_sky_at_its_true_height(heightmap):
    camera = {"position": [0, -6000, 20], "pitch": 0, "fov": math.degrees(2 * math.atan(0.5 / 1000))}
    depth = depth_m(bare(heightmap(ridge(), base=0), camera, (1, 200)))[:, 0]
    drop_m = 6000**2 / (2 * 6_371_000)
    assert 100 - np.isinf(depth).sum() == pytest.approx((300 - 20 - drop_m) / 6, abs=1.5)


@pytest.mark.parametrize("elevation", [10, 20])
def test_a_ridge_casts_a_shadow_of_the_right_length(heightmap, elevation):
    scene = bare(heightmap(ridge(), base=0), from_above(40, (0, 1000)), (1, 50), elevation=elevation)
    sunlit = 0.5 * SUN_LX * math.sin(math.radians(elevation)) / math.pi
    length_m = 40 * np.sum(render(scene).pixels[:, 0, 1] < 0.5 * sunlit)
    assert length_m == pytest.approx(300 / math.tan(math.radians(elevation)), rel=0.1)


def test_still_water_mirrors_a_ridge(heightmap):
    ground = heightmap(ridge(), colours=[(255, 0, 0)], base=-20, water_level=0, water_wind=0, water_color=0)
    scene = bare(ground, {"position": [0, -1500, 2], "pitch": 0, "fov": 3}, (8, 96), sky=10, sun=0)
    pixels = render(scene).pixels[:, 4]
    is_red = pixels[:, 0] > 2 * pixels[:, 2]
    assert is_red[:48].sum() == pytest.approx(28, abs=2)
    assert is_red[48:].sum() == pytest.approx(is_red[:48].sum(), abs=2)
