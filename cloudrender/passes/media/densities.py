"""Summarises a grid of densities, for skipping and for the light solve."""

import math

import numpy as np
from numpy.typing import NDArray

_MOST_BLOCKS = 96  # along each side of the summary
_FARTHEST_BLOCKS = 16
_MOST_FLOAT32_CELLS = 256**3  # float32 is the faster to read, float16 half the size


def texture_type(shape: tuple[int, ...]) -> str:
    return "f4" if math.prod(shape) <= _MOST_FLOAT32_CELLS else "f2"


def block_counts(shape: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(min(cells, _MOST_BLOCKS) for cells in shape)


def block_means(densities: NDArray[np.float32]) -> NDArray[np.float32]:
    for axis, cells in enumerate(densities.shape):
        edges = np.linspace(0, cells, min(cells, _MOST_BLOCKS) + 1).round().astype(int)
        counts = np.diff(edges).reshape([-1 if other == axis else 1 for other in range(3)])
        densities = (np.add.reduceat(densities, edges[:-1], axis) / counts).astype(np.float32)
    return densities


def typical_width_m(densities: NDArray[np.float32], size_m: tuple[float, float, float]) -> float:
    """Of the clouds, from how steeply the columns change; endless if they do not."""
    columns = np.sqrt(densities.mean(0, dtype=np.float64))
    cells_m = np.divide(size_m[1::-1], columns.shape)
    steepness = sum(np.square(np.diff(columns, axis=axis) / cells_m[axis]).sum() for axis in (0, 1))
    return math.pi * math.sqrt(np.square(columns).sum() / steepness) if steepness else math.inf


def clear_blocks(means: NDArray[np.float32]) -> NDArray[np.float32]:
    """For each block, a distance in blocks that is free of cloud, and stays so when interpolated."""
    reached = means > 0
    # Half a block each for its own extent, its uneven edges, and the interpolation of density and of distance.
    distances = np.full(means.shape, -2, np.float32)
    for _ in range(_FARTHEST_BLOCKS):
        distances += ~reached
        for axis in range(3):
            along = reached.swapaxes(0, axis)
            along[1:] |= along[:-1].copy()
            along[:-1] |= along[1:].copy()
    return distances
