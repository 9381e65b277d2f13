"""Tileable arrays of noise, and filters on them.

Erosion magnifies the last bit of a number, so what feeds it uses only operations that IEEE 754 makes exact.
"""

import numpy as np
from numpy.typing import NDArray

Field = NDArray[np.float32]


def random_field(shape: tuple[int, ...], seed: int) -> Field:
    """Uniform in [0, 1). NumPy promises the same raw bits in every version."""
    bits = np.random.PCG64(seed).random_raw(int(np.prod(shape))) >> np.uint64(40)
    return (bits.astype(np.float32) / np.float32(1 << 24)).reshape(shape)


def enlarged(field: Field, shape: tuple[int, ...]) -> Field:
    """By a cubic B-spline that wraps."""
    for axis, size in enumerate(shape):
        place = np.arange(size) * (field.shape[axis] / size)
        first = place.astype(np.intp)
        t = (place - first).astype(np.float32).reshape(-1, *[1] * (field.ndim - 1 - axis))
        s = 1 - t
        weights = s * s * s, 4 - 3 * t * t * (1 + s), 4 - 3 * s * s * (1 + t), t * t * t
        taps = [weight / 6 * field.take(first + i - 1, axis, mode="wrap") for i, weight in enumerate(weights)]
        field = taps[0] + taps[1] + taps[2] + taps[3]
    return field


def noise(size: int, cells: int, seed: int, octaves: int = 1, gain: float = 0.5) -> Field:
    """Smooth noise about 0 with a deviation near 1, whose first octave has `cells` bumps a side."""
    total, weight, variance = np.zeros((cells, cells), np.float32), 1.0, 0.0
    for octave in range(octaves):
        side = cells << octave
        total = enlarged(total, (side, side)) + weight * (random_field((side, side), seed * 16 + octave) - 0.5)
        variance += weight * weight
        weight *= gain
    return enlarged(total, (size, size)) * np.float32(7.2 / np.sqrt(variance))


def blurred(field: Field, passes: int = 1) -> Field:
    """Each pass adds half a square cell of variance."""
    for axis in (0, 1) * passes:
        field = 0.5 * field + 0.25 * (np.roll(field, 1, axis) + np.roll(field, -1, axis))
    return field


def displaced(field: Field, east_cells: Field, north_cells: Field) -> Field:
    """A square field, read at an offset from each cell."""
    size = len(field)
    x, y = east_cells + np.arange(size, dtype=np.float32), north_cells + np.arange(size, dtype=np.float32)[:, None]
    column, row = np.floor(x), np.floor(y)
    padded = np.pad(field, (0, 1), "wrap").ravel()
    index = row.astype(np.intp) % size * (size + 1) + column.astype(np.intp) % size
    south, north = (padded[i] + (x - column) * (padded[i + 1] - padded[i]) for i in (index, index + size + 1))
    return np.asarray(south + (y - row) * (north - south), np.float32)
