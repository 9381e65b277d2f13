"""Light spreads sideways within marched clouds."""

from dataclasses import replace

import numpy as np
import pytest

from cloudrender.passes.media.medium import Profile
from cloudrender.pipeline import diffusion
from tests.support import render

SIDE, PICTURE_PX, PIXEL_RAD, SKY = 64, 1280, 1e-3, 0.2
COLUMNS = np.tile(np.arange(SIDE), (SIDE, 1))
IS_LEFT = COLUMNS < SIDE // 2


def diffused(gpu, colour, opacity=1.0, distance_m=1000.0, spread_m=3.0):
    """A row of the picture, of a cloud before an even sky."""

    def texture(*channels):
        return gpu.texture((SIDE, SIDE), len(channels), "f4", np.dstack(np.broadcast_arrays(*channels, COLUMNS)[:-1]))

    radiance = colour * opacity
    cloud = diffusion.CloudAverages(
        texture(*[radiance] * 3, opacity), texture(opacity / distance_m, opacity * spread_m)
    )
    light, spares = texture(*[radiance + SKY * (1 - opacity)] * 3, 1), [texture(0, 0, 0, 0) for _ in range(2)]
    view = {"u_tile_origin_px": (0, 0), "u_picture_size_px": (PICTURE_PX, 720), "u_pixel_angle_rad": PIXEL_RAD}
    inputs = {**view, "defines": {"PROJECTION": "PERSPECTIVE"}}
    return gpu.read(diffusion.diffuse(gpu, light, cloud, spares, inputs))[SIDE // 2, :, 0]


@pytest.mark.parametrize(("distance_m", "spread_px"), [(6000, 0.5), (2000, 1.5), (750, 4), (10, PICTURE_PX / 200)])
def test_a_faint_line_keeps_its_light_and_widens_by_the_spread_up_to_a_limit(gpu, distance_m, spread_px):
    added = diffused(gpu, 1 + 0.01 * (COLUMNS == SIDE // 2), distance_m=distance_m) - 1
    assert added.sum() == pytest.approx(0.01, rel=0.01)
    variance = (added * (COLUMNS[0] - SIDE // 2) ** 2).sum() / added.sum()
    assert variance == pytest.approx(0.8 * spread_px**2, rel=0.02)  # a fifth of the light stays


def test_outlines_and_the_sky_behind_stay_as_they_are(gpu):
    opacity = np.random.default_rng(1).random((SIDE, SIDE)) * IS_LEFT
    assert diffused(gpu, 0.9, opacity) == pytest.approx((SKY + (0.9 - SKY) * opacity)[SIDE // 2], abs=1e-5)


@pytest.mark.parametrize(
    ("darker", "farther_m", "is_kept"), [(0.9, 1000, False), (0.9, 1500, True), (0.15, 1000, True)]
)
def test_light_crosses_neither_to_another_cloud_nor_into_a_shadow(gpu, darker, farther_m, is_kept):
    row = diffused(gpu, np.where(IS_LEFT, 1, darker), distance_m=np.where(IS_LEFT, 1000, farther_m))
    assert (-np.diff(row).min() > 0.85 * (1 - darker)) == is_kept


def test_the_spread_shrinks_with_the_free_path_and_with_the_cloud():
    cumulus = Profile(cloud_m=1000, depth_m=1400, highest_m=2500, most_extinction_per_m=0.12)
    assert diffusion.spread_m(cumulus) == pytest.approx(15)
    assert diffusion.spread_m(replace(cumulus, most_extinction_per_m=0.36)) == pytest.approx(5)
    assert diffusion.spread_m(replace(cumulus, cloud_m=2, most_extinction_per_m=0)) < 0.1


def test_a_near_cloud_loses_its_mottle_and_keeps_its_light(monkeypatch):
    camera = {"pitch": 60, "fov": 30, "exposure": "none"}
    scene = {"output": {"size": [400, 48]}, "camera": camera, "ground": "flat", "clouds": [{"coverage": 1}]}
    smooth = render(scene).pixels[..., 1]
    monkeypatch.setattr(diffusion, "_SPREAD_FREE_PATHS", 0)
    mottled = render(scene).pixels[..., 1]
    assert smooth.mean() == pytest.approx(mottled.mean(), rel=0.003)
    assert np.abs(np.diff(smooth, 2)).mean() < 0.5 * np.abs(np.diff(mottled, 2)).mean()
