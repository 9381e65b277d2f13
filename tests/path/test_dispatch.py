"""Work that spans dispatches, bands and tiles loses nothing, and changes no pixel."""

import dataclasses
import math

import numpy as np
import pytest

from cloudrender.frame import Request
from cloudrender.passes.path import tracer
from cloudrender.pipeline import tiles
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping
from tests.path.scenes import green, grid, panorama, slab, upward

OVERCAST = panorama([slab(30)], sun_elevation=40, sky=0.1, ground=0.4, size=(64, 32), samples=2)
FOR_HARDWARE = tracer.HARDWARE_BUDGET


def use_budget(monkeypatch, budget):
    monkeypatch.setattr(tracer, "SOFTWARE_BUDGET", budget)
    monkeypatch.setattr(tracer, "HARDWARE_BUDGET", budget)


def test_walks_longer_than_the_drivers_loop_limit_all_come_out(monkeypatch):
    """From the middle of an optical depth of 600, the mean walk scatters 135,000 times."""
    monkeypatch.setattr(tracer, "ROULETTE_STEPS", 1 << 30)
    scene = upward([slab(600, phase={"g": 0})], altitude=1050, sky=1, size=(4, 4), samples=1)
    np.testing.assert_allclose(green(scene), 1, atol=1e-3)


def test_a_camera_flight_longer_than_the_drivers_loop_limit_arrives(tmp_path):
    """It takes 150,000 null collisions up a shaft in dense cloud, to a lid of optical depth 1."""
    densities = np.ones((200, 5, 5))
    densities[:, 1:4, 1:4] = 0
    densities[-2, 1:4, 1:4] = 2e-3
    cloud = grid(tmp_path, densities, 1000, (-0.5, -0.5, 10), (1, 1, 100), albedo=0)
    picture = green(upward([cloud], fov=0.1, sky=1, size=(4, 2), samples=1))
    np.testing.assert_allclose(picture, math.exp(-1), rtol=0.2)


def test_roulette_of_long_walks_keeps_the_mean(monkeypatch):
    monkeypatch.setattr(tracer, "ROULETTE_STEPS", 8)
    picture = green(upward([slab(30)], sky=1, size=(64, 64), samples=16))
    assert picture.std() > 0.1
    assert picture.mean() == pytest.approx(1, abs=0.02)


def test_the_thickest_cloud_that_a_scene_may_hold_finishes():
    picture = green(upward([slab(3e7, 0, 30_000)], altitude=15_000, sun_elevation=40, sky=1, size=(2, 2), samples=1))
    assert np.isfinite(picture).all()


def test_no_pixel_depends_on_how_the_work_is_cut(monkeypatch):
    use_budget(monkeypatch, tracer.SOFTWARE_BUDGET)
    whole = green(OVERCAST)
    use_budget(monkeypatch, FOR_HARDWARE)
    np.testing.assert_array_equal(green(OVERCAST), whole)
    use_budget(monkeypatch, dataclasses.replace(tracer.SOFTWARE_BUDGET, sight_steps=1, walk_rounds=3, walk_groups=7))
    monkeypatch.setattr(tracer, "BAND_PIXELS", 700)
    np.testing.assert_array_equal(green(OVERCAST), whole)
    monkeypatch.setattr(tiles, "LARGEST_TILE_PX", (32, 32))
    np.testing.assert_allclose(green(OVERCAST), whole, rtol=1e-4)  # a tile's rays round differently


def test_a_frame_is_a_pure_function_of_scene_and_number(tmp_path):
    cloud = grid(tmp_path, np.random.default_rng(0).random((9, 20, 20)) ** 4, {"0s": 0.01, "1s": 0.3})
    mapping = upward([cloud], fov=60, sun_elevation=50)
    scene = scene_from_mapping({**mapping, "output": {"size": [24, 12], "frames": 9}})
    with Renderer(scene) as renderer:
        first, _, last = (renderer.render(number, Request("linear")).pixels for number in (1, 5, 9))
    with Renderer(scene) as renderer:
        np.testing.assert_array_equal(renderer.render(9, Request("linear")).pixels, last)
    assert not np.array_equal(first, last)


def test_another_seed_gives_other_noise():
    reseeded = {**OVERCAST, "render": {**OVERCAST["render"], "seed": 2**32 - 1}}
    assert abs(np.corrcoef(green(OVERCAST).ravel(), green(reseeded).ravel())[0, 1]) < 0.2
