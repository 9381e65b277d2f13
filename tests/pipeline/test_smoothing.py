"""The filters that follow a march, on rays that are made up."""

import numpy as np
import pytest

from cloudrender.passes import march
from cloudrender.passes.quality import sampling
from cloudrender.passes.targets import LayerTarget
from cloudrender.scene.load import scene_from_mapping

SIDE, NO_HIT_M = 48, 1e9
STANDARD = sampling(scene_from_mapping({}))
IS_LEFT = np.tile(np.arange(SIDE) < SIDE // 2, (SIDE, 1))


def smoothed(gpu, radiance, opacity, distance_m=1000, restoring=0, **inputs):
    """The radiance of a layer, as `standard` leaves it."""

    def texture(*channels):
        return gpu.texture((SIDE, SIDE), 4, "f4", np.dstack(np.broadcast_arrays(*channels, IS_LEFT)[:4]))

    marched = [texture(radiance, radiance, radiance, 1 - opacity), texture(distance_m, 1 - opacity, 0, 0)]
    target = LayerTarget(texture(0, 0, 0, 0), texture(0, 0, 0, 0))
    view = {"u_tile_origin_px": (0, 0), "u_texel_px": 1, "u_picture_size_px": (SIDE, SIDE)}
    filters = {"u_smoothing": STANDARD.smoothing, "u_calming": STANDARD.calming, "u_restoring": restoring}
    inputs |= {**view, **filters, "u_surface": texture(0, 0, 0, NO_HIT_M), "defines": {"PROJECTION": "PERSPECTIVE"}}
    march._resolve_calmly(gpu, marched, target, inputs)
    return gpu.read(target.light)[..., 0]


@pytest.mark.parametrize("restoring", [0, 0.6])
def test_lone_sparks_are_calmed(gpu, restoring):
    radiance = np.full((SIDE, SIDE), 0.1)
    radiance[4:-4:5, 4:-4:5] = 1
    calmed = smoothed(gpu, radiance, 0.5, restoring=restoring)
    assert calmed.max() < 0.2
    assert calmed.mean() - 0.1 > 0.5 * (radiance.mean() - 0.1)


def test_an_outline_stays_crisp_and_later_samples_sharpen_it(gpu):
    first, later = (smoothed(gpu, 1.0 * IS_LEFT, 1.0 * IS_LEFT, restoring=share)[SIDE // 2] for share in (0, 0.6))
    assert np.abs(np.diff(later)).max() > np.abs(np.diff(first)).max() > 0.65


def test_hidden_cloud_is_not_smoothed_into_a_block_that_stopped_short_of_it(gpu):
    def wisp_radiance(reach_m):
        last_m = np.zeros((SIDE // 4, SIDE // 4, 4))
        last_m[:, : SIDE // 8, 2:] = reach_m, NO_HIT_M
        scouted = [gpu.texture(last_m.shape[:2], 4, "f4", last_m)] * march.CLEARING_TEXTURES
        rays = (np.where(IS_LEFT, wisp, far) for wisp, far in ((0.01, 1), (0.1, 1), (1000, 5000)))
        return smoothed(gpu, *rays, u_scouted=scouted)[IS_LEFT].max()

    assert wisp_radiance(2000) == pytest.approx(0.01, rel=0.02)
    assert wisp_radiance(6000) > 0.05
