"""Local bounds on a grid's density, for shaders/path/bound_by_blocks.glsl."""

import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.media.volumes import GridMedium

_MOST_BLOCKS = 64  # along the longest edge
_WIDEST_REACH_BLOCKS = 24
_FLOAT16_MARGIN = 1.002  # large grids are stored as float16, which may round up


class Majorants:
    """Each block holds the greatest density within a reach of its own, chosen to make the mean step longest."""

    def __init__(self, gpu: Gpu, medium: GridMedium) -> None:
        self._medium, size_m, shape = medium, medium.spec.size, medium.densities.shape
        counts = np.clip(np.round(np.divide(size_m, max(size_m)) * _MOST_BLOCKS), 1, shape[::-1]).astype(int)
        self._block_m = np.divide(size_m, counts)
        self._volume = gpu.volume(tuple(counts), 2, "f4")
        self._densities: NDArray[np.float32] | None = None
        self._made_for_per_m = math.nan

    def inputs(self, max_extinction_per_m: float) -> Inputs:
        """Once the medium is prepared."""
        if self._densities is not self._medium.densities:
            self._densities, self._made_for_per_m = self._medium.densities, math.nan
            self._maxima = block_maxima(self._densities, self._volume.size[::-1]) / (
                float(self._densities.max()) or 1.0
            )
        if max_extinction_per_m != self._made_for_per_m:
            self._volume.write(best_bounds(self._maxima, max_extinction_per_m * self._block_m.min()).tobytes())
            self._made_for_per_m = max_extinction_per_m
        return {
            "u_medium_majorants": self._volume,
            "u_medium_majorant_block_m": self._block_m,
            "u_medium_last_block": np.subtract(self._volume.size, 1),
        }


def block_maxima(densities: NDArray[np.float32], shape: tuple[int, ...]) -> NDArray[np.float32]:
    """The greatest of the cells that trilinear interpolation reads anywhere in each block."""
    for axis, count in enumerate(shape):
        edges = np.linspace(0, densities.shape[axis], count + 1) - 0.5
        firsts, lasts = np.maximum(np.floor(edges[:-1]), 0).astype(int), np.ceil(edges[1:]).astype(int)
        along = np.moveaxis(densities, axis, 0)
        densities = np.stack([along[first : last + 1].max(0) for first, last in zip(firsts, lasts, strict=True)], axis)
    return densities


def best_bounds(maxima: NDArray[np.float32], block_depth: float) -> NDArray[np.float32]:
    """[z, y, x, (majorant, reach in blocks)]; `block_depth` is a block's optical depth at density 1."""
    best = np.zeros((*maxima.shape, 2), np.float32)
    longest = np.zeros_like(maxima)
    for reach in range(1, _WIDEST_REACH_BLOCKS + 1):
        maxima = _widened(maxima)
        depth = np.maximum(maxima * np.float32(block_depth), 1e-9)
        mean_step = -np.expm1(-depth * (reach + 0.5)) / depth
        better = mean_step >= longest
        np.copyto(best[..., 0], maxima * _FLOAT16_MARGIN, where=better)
        np.copyto(best[..., 1], reach, where=better)
        longest = np.maximum(longest, mean_step)
    return best


def _widened(maxima: NDArray[np.float32]) -> NDArray[np.float32]:
    for _ in range(3):
        padded = np.concatenate([maxima[:1], maxima, maxima[-1:]])
        maxima = np.moveaxis(np.maximum(np.maximum(padded[:-2], padded[2:]), maxima), 0, -1)
    return maxima
