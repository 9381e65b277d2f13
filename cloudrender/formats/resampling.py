"""Brings voxels onto another lattice."""

import itertools

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.layout import Cells

_SAME_PLACE_VOXELS = 0.01
_SUBSAMPLES = 4


def placed(
    voxels: NDArray[np.float32], steps: NDArray[np.float64], first: NDArray[np.float64], shape: Cells
) -> NDArray[np.float32]:
    """Cell `i` of the result is `voxels` at `first + steps @ i`, or zero beyond them. The last axis is channels."""
    result = np.zeros((*shape, voxels.shape[3]), np.float32)
    whole_steps, whole_first = np.round(steps), np.round(first)
    error = np.abs(first - whole_first) + np.abs(steps - whole_steps) @ shape
    if error.max() < _SAME_PLACE_VOXELS and np.array_equal(whole_steps @ whole_steps.T, np.eye(3)):
        _copy(result, voxels, whole_steps, whole_first)
    else:
        _interpolate(result, voxels, steps, first)
    return result


def evened(values: NDArray[np.float32], axis: int, centres: NDArray[np.float64], count: int) -> NDArray[np.float32]:
    """Levels at rising `centres` as `count` equal cells between their `outer_edges`."""
    if count == len(centres) and is_even(centres):
        return values
    edges = np.linspace(*outer_edges(centres), count * _SUBSAMPLES + 1)
    places = (edges[:-1] + edges[1:]) / 2
    weights = np.stack([np.interp(places, centres, level) for level in np.eye(len(centres))], -1)
    weights = weights.reshape(count, _SUBSAMPLES, -1).mean(1).astype(np.float32)
    return np.moveaxis(np.tensordot(weights, values, (1, axis)), 0, axis)


def is_even(centres: NDArray[np.float64]) -> bool:
    even = np.linspace(centres[0], centres[-1], len(centres))
    return bool(np.abs(centres - even).max() <= 0.1 * (even[1] - even[0]))


def outer_edges(centres: NDArray[np.float64]) -> tuple[float, float]:
    return float(1.5 * centres[0] - 0.5 * centres[1]), float(1.5 * centres[-1] - 0.5 * centres[-2])


def _copy(
    result: NDArray[np.float32], voxels: NDArray[np.float32], steps: NDArray[np.float64], first: NDArray[np.float64]
) -> None:
    sources = np.abs(steps).argmax(0)
    voxels = voxels.transpose(*sources, 3)
    for axis, source in enumerate(sources):
        start, side = int(first[source]), voxels.shape[axis]
        if steps[source, axis] < 0:
            voxels, start = np.flip(voxels, axis), side - 1 - start
        length = max(0, min(side, start + result.shape[axis]) - max(start, 0))
        before = (slice(None),) * axis
        voxels = voxels[(*before, slice(max(start, 0), max(start, 0) + length))]
        result = result[(*before, slice(max(-start, 0), max(-start, 0) + length))]
    result[:] = voxels


def _interpolate(
    result: NDArray[np.float32], voxels: NDArray[np.float32], steps: NDArray[np.float64], first: NDArray[np.float64]
) -> None:
    rows, columns = np.indices(result.shape[1:3])[..., None]
    in_slice = first + rows * steps[:, 1] + columns * steps[:, 2]
    for index, layer in enumerate(result):
        places = (in_slice + index * steps[:, 0]).clip(-2, np.add(voxels.shape[:3], 1))
        below = np.floor(places)
        for corner in itertools.product((0, 1), repeat=3):
            at = (below + corner).astype(np.intp)
            within = at.clip(0, np.subtract(voxels.shape[:3], 1))
            weights = np.where(at == within, 1 - np.abs(places - at), 0).prod(-1, keepdims=True)
            with np.errstate(over="ignore", invalid="ignore"):  # values that are not finite are refused later
                layer += weights * voxels[within[..., 0], within[..., 1], within[..., 2]]
