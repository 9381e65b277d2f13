"""The keys that stylised layers have beyond their look: textures, dither, maps, and cheaper marches."""

import numpy as np
import pytest
from PIL import Image

from cloudrender.errors import InputError
from cloudrender.frame import Request
from cloudrender.pipeline import history
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping
from tests.styles.views import FROM_BELOW, PIXEL_M, SIDE_PX, layer, opacity, view

HALF = SIDE_PX // 2


def picture(folder, grey):
    Image.fromarray(np.asarray(grey, np.uint8)).save(folder / "picture.png")
    return str(folder / "picture.png")


def north_east_quarter():
    grey = np.zeros((64, 64))
    grey[:32, 32:] = 255
    return grey


def test_a_dome_is_cut_from_the_users_texture_with_north_up(tmp_path):
    """The tile's corner is at the origin, so its north-east quarter shows to the south-west."""
    blotchy = 0.6 * north_east_quarter() + np.random.default_rng(0).uniform(0, 100, (64, 64))
    seen = opacity(layer("dome", texture=picture(tmp_path, blotchy), detail=0, puffs=0, coverage=0.25, planes=1))
    assert seen[HALF + 6 : -6, 6 : HALF - 6].mean() > 0.7
    assert max(seen[6 : HALF - 6].mean(), seen[:, HALF + 6 : -6].mean()) < 0.1


def test_a_scrolling_layer_takes_a_texture_too(tmp_path):
    stripes = np.tile(127 + 120 * np.sin(np.arange(64) * np.pi / 4), (64, 1))
    own, usual = (
        opacity(layer("scroll", **keys), camera=FROM_BELOW) for keys in ({"texture": picture(tmp_path, stripes)}, {})
    )
    assert own.std() > 0.2
    assert np.abs(own - usual).mean() > 0.15


def test_a_blank_texture_is_refused(tmp_path):
    with pytest.raises(InputError, match="all one grey"):
        opacity(layer("dome", texture=picture(tmp_path, np.full((4, 4), 90))))


def test_a_dithered_cloud_is_all_or_nothing_in_dots_and_keeps_its_mean():
    soft, dotted = (opacity(layer("dome", planes=1, size=6000, sharpness=0, dither=px)) for px in (0, 2))
    assert (np.abs(soft - 0.5) < 0.4).mean() > 0.3
    assert (np.abs(dotted - 0.5) > 0.499).all()
    assert dotted.mean() == pytest.approx(soft.mean(), abs=0.02)
    assert (dotted[::2] == dotted[1::2]).mean() > 0.9


def test_a_dome_parts_round_a_mountain(tmp_path):
    radii = np.hypot(*np.mgrid[-0.5:1.5:64j, -1:1:64j])
    ground = {
        "type": "heightmap",
        "file": picture(tmp_path, 255 * (1 - 2 * radii).clip(0)),
        "width": 9600,
        "height": 1200,
    }
    closed, parted = (
        opacity(
            layer("dome", coverage=1, height=1500, radius=30_000, clearance=2200, parts_round_land=parts), ground=ground
        )
        for parts in (False, True)
    )
    summit = np.s_[HALF // 2 - 2 : HALF // 2 + 2, HALF - 2 : HALF + 2]
    assert closed[summit].min() > 0.99
    assert parted[summit].mean() < 0.5
    assert parted[-8:].min() > 0.99


def test_a_weather_map_places_classic_clouds_and_their_shadows(tmp_path):
    chart = {"file": picture(tmp_path, north_east_quarter()), "size": [SIDE_PX * PIXEL_M] * 2}
    layers = view(layer("classic", coverage=0.7, weather_map=chart)).layers
    for seen in (layers["cloud_opacity"], layers["ground_shadow"]):
        assert seen[3 : HALF - 3, HALF + 3 : -3].mean() > 0.4
        assert max(seen[HALF + 4 :].max(), seen[:, : HALF - 4].max()) < 0.02


def test_fewer_rays_give_the_same_clouds_less_sharply():
    full, half = (opacity(layer("classic", size=2500, ray_spacing=spacing)) for spacing in (1, 2))
    assert 0 < np.abs(full - half).mean() < 0.06
    assert np.square(np.diff(half)).mean() < 0.8 * np.square(np.diff(full)).mean()


def test_fine_octaves_are_left_out_beyond_their_reach():
    full, near, far, none = (
        opacity(layer("classic", size=2500, wisps=0, **keys))
        for keys in ({}, {"detail_reach": 100_000}, {"detail_reach": 10_000}, {"erosion": 0})
    )
    assert np.abs(near - full).mean() < 0.002
    assert np.abs(far - none).mean() < 0.3 * np.abs(far - full).mean()


def test_modulation_gathers_a_matte_into_banks_and_keeps_its_coverage():
    plain, banked = (opacity(layer("matte", modulation=strength)) > 0.5 for strength in (0, 1))
    regions = [covered.reshape(6, 16, 6, 16).mean((1, 3)).std() for covered in (plain, banked)]
    assert regions[1] > 1.4 * regions[0]
    assert banked.mean() == pytest.approx(0.4, abs=0.07)


def test_reprojection_follows_the_wind_in_a_box(monkeypatch):
    def frame(**settings):
        scene = {
            "output": {"size": [96, 64], "fps": 1, "frames": 4},
            "camera": FROM_BELOW,
            "wind": {"speed": 25},
            "sky": {"model": "gradient"},
            "ground": "none",
            "clouds": [layer("box", lifetime=1e9, coverage=0.4)],
            "render": settings,
        }
        with Renderer(scene_from_mapping(scene)) as renderer:
            return renderer.render(4, Request("linear")).pixels

    converged = frame(samples=12)
    following = np.abs(frame(samples=1, reprojection=8) - converged).mean()
    monkeypatch.setattr(history, "drift_m", lambda *_: (0, 0))
    assert following < 0.7 * np.abs(frame(samples=1, reprojection=8) - converged).mean()
