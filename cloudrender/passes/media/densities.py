"""Reads a grid of densities, and summarises it for skipping and for the light solve."""

import zipfile
import zlib
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.scene.limits import MAX_NUMBER

_MOST_BLOCKS = 96  # along each side of the summary
_FARTHEST_BLOCKS = 16


def read_densities(path: Path) -> NDArray[np.float32]:
    """[z, y, x]. The scene's loader has checked the header; this checks the values."""
    try:
        with path.open("rb") as file:
            stored = np.load(file, allow_pickle=False)
            array = stored if isinstance(stored, np.ndarray) else stored[stored.files[0]]
    except (OSError, ValueError, EOFError, zipfile.BadZipFile, zlib.error) as error:
        raise InputError(f"{path} cannot be read ({error}); save it again with numpy.save") from None
    if not (array.min() >= 0 and float(array.max()) <= MAX_NUMBER):
        raise InputError(
            f"{path} holds densities from {array.min():g} to {array.max():g}, but they must be from 0 to "
            f"{MAX_NUMBER:g}; clean it with numpy.nan_to_num and numpy.clip"
        )
    return np.ascontiguousarray(array, np.float32)


def block_means(densities: NDArray[np.float32]) -> NDArray[np.float32]:
    for axis, cells in enumerate(densities.shape):
        edges = np.linspace(0, cells, min(cells, _MOST_BLOCKS) + 1).round().astype(int)
        counts = np.diff(edges).reshape([-1 if other == axis else 1 for other in range(3)])
        densities = (np.add.reduceat(densities, edges[:-1], axis) / counts).astype(np.float32)
    return densities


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
