"""The bodies and turrets that are carved into simulated heaps."""

import numpy as np
from scipy import ndimage

from cloudrender.library.turrets import Carving, carve

SHAPE, SNAPSHOTS, RADIUS_CELLS = (32, 48, 48), 12, 10
SMOOTH = Carving(blur_cells=1, insets_cells=(0, 0), radii_cells=(), rise_m_per_s=1)
TURRETED = Carving(blur_cells=1, insets_cells=(0, 0), radii_cells=(3,), rise_m_per_s=1)


def ball(east_cells, radius_cells=RADIUS_CELLS):
    z, y, x = np.indices(SHAPE)
    across = (x - east_cells + SHAPE[2] / 2) % SHAPE[2] - SHAPE[2] / 2
    return (radius_cells - np.sqrt((z - 12) ** 2 + (y - 24) ** 2 + across**2)).astype(np.float32)


def carved(carving, depth=ball, cells_a_snapshot=0, water=1):
    depths = [depth(24 + cells_a_snapshot * snapshot) for snapshot in range(SNAPSHOTS)]
    flows = [np.tile(np.float32([cells_a_snapshot, 0, 0, water]), (16, 24, 24, 1)) for _ in depths]
    carve(depths, flows, np.ones(3, np.float32), carving, loops=cells_a_snapshot * SNAPSHOTS % SHAPE[2] == 0)
    return depths, flows


def relief_cells(depth_cells, east_cells=24):
    """Over the ball's upper half, how far the cloud stands out from the same ball without turrets."""
    bare = carved(SMOOTH)[0][0]
    is_top = (np.abs(bare + 1) < 0.5) & (np.indices(SHAPE)[0] > 12)
    return (np.roll(depth_cells, 24 - east_cells, 2) - bare)[is_top]


def test_wet_cloud_bears_turrets_and_spent_cloud_hardly_any():
    wet, spent = (relief_cells(carved(TURRETED, water=water)[0][5]) for water in (1, 0))
    assert np.percentile(wet, 90) > 1
    assert np.percentile(spent, 90) < 0.4 * np.percentile(wet, 90)


def test_turrets_travel_with_the_air_and_last_for_some_snapshots():
    depths, _ = carved(TURRETED, cells_a_snapshot=4)
    reliefs = [relief_cells(depth_cells, 24 + 4 * snapshot) for snapshot, depth_cells in enumerate(depths)]

    def likeness(apart):
        return np.mean([np.corrcoef(relief, reliefs[index - apart])[0, 1] for index, relief in enumerate(reliefs)])

    assert likeness(1) > 0.5
    assert likeness(6) < 0.3


def test_no_turret_floats_free():
    for depth_cells in carved(TURRETED)[0]:
        assert ndimage.label(depth_cells > 0, np.ones((3, 3, 3)))[1] == 1


def test_a_bead_loses_the_water_that_would_make_it_firm():
    _, flows = carved(TURRETED, depth=lambda east_cells: np.maximum(ball(east_cells), ball(east_cells + 24, 1.8)))
    large, bead = flows[0][6, 12, (12, 0), 3]
    assert large > 0.8
    assert bead < 0.4 * large
