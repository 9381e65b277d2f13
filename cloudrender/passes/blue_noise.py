"""A tile of blue noise, by Ulichney's void-and-cluster method."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu

SIZE = 64
_SPREAD_PX = 1.7


def blue_noise_texture(gpu: Gpu) -> moderngl.Texture:
    """Four independent channels, each even over [0, 1)."""
    ranks = cached_array("blue-noise", f"{SIZE} {_SPREAD_PX}", lambda: np.stack([_ranks(s) for s in range(4)], -1))
    return gpu.texture((SIZE, SIZE), 4, "f4", (ranks + 0.5) / SIZE**2)


def _ranks(seed: int) -> NDArray[np.uint16]:
    """Each pixel in turn goes into the largest void. Energies are integers, so that every machine gets the same."""
    across = np.minimum(np.arange(SIZE), SIZE - np.arange(SIZE)) ** 2
    squares = across[:, None] + across
    # The faint wide skirt tells voids apart while the points are still far from each other.
    kernel = np.round(2**24 * np.exp(-squares / (2 * _SPREAD_PX**2))).astype(np.int64) + 2**16 // (1 + squares)
    kernel[0, 0] = 2**50  # a taken pixel is never the largest void
    kernel = np.tile(kernel, (2, 2))
    energy = np.random.RandomState(seed).randint(0, 2**13, (SIZE, SIZE)).astype(np.int64)  # breaks the lattice
    ranks = np.zeros((SIZE, SIZE), np.uint16)
    for rank in range(SIZE**2):
        row, column = divmod(int(energy.argmin()), SIZE)
        ranks[row, column] = rank
        energy += kernel[SIZE - row : 2 * SIZE - row, SIZE - column : 2 * SIZE - column]
    return ranks
