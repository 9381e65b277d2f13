"""How a run's ground is shared out among its masses of towers."""

import numpy as np
import pytest

from cloudrender.library import archive
from cloudrender.library.territories import territories


def hill(east, north, width=0.06):
    y, x = (np.mgrid[:64, :64] + 0.5) / 64
    return np.exp(-(((x - east + 0.5) % 1 - 0.5) ** 2 + ((y - north + 0.5) % 1 - 0.5) ** 2) / (2 * width**2))


def test_hills_that_touch_share_a_territory_even_across_the_tile_s_side():
    thickness = hill(0.92, 0.3) + hill(0.08, 0.3) + hill(0.5, 0.8)
    centres, distances = territories(thickness.astype(np.float32), 2)
    pair, single = distances[:, 19, 0].argmin(), distances[:, 51, 32].argmin()
    assert (centres[pair] + 0.1) % 1 == pytest.approx((0.1, 0.4), abs=0.01)
    assert centres[single] == pytest.approx((0.5, 0.8), abs=0.01)
    assert distances[pair, 19, [58, 5]].max() < 0 < distances[single, 19, [58, 5]].min()


def test_the_shipped_borders_run_through_clear_air():
    """They would not if the run had been remade without them."""
    _, distances = archive.territories()
    is_border = distances.min(0).repeat(4, 0).repeat(4, 1) > -0.012
    run = archive.run("congestus")
    for snapshot in (0, run.snapshots // 2):
        thickness = (run.form(snapshot) > 0).sum(0)
        assert thickness[is_border].mean() < 0.3 * thickness[~is_border].mean()
