"""What the steps that make a run's volumes have in common."""

import numpy as np

from cloudrender.library.codec import Volume

EDGES = ("nearest", "wrap", "wrap")
"""For SciPy's filters: a run repeats sideways."""
FARTHEST_CELLS = 24
"""From a cloud, to which the distance is kept."""


def halved(volume: Volume) -> Volume:
    z, y, x = volume.shape
    return np.asarray(volume.reshape(z // 2, 2, y // 2, 2, x // 2, 2).mean((1, 3, 5)))
