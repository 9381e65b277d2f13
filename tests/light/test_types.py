"""The march of every cloud type against stored pictures from the path tracer."""

import numpy as np
import pytest

from tests.light.type_skies import TRACED, VIEWS, picture


@pytest.mark.parametrize("kind", VIEWS)
def test_the_march_agrees_with_the_path_tracer(kind):
    traced = np.loadtxt(TRACED / f"{kind}.txt")
    assert np.abs(picture(kind, samples=12) - traced).sum() / traced.sum() < 0.09
