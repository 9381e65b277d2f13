"""A tile of land carved by rivers.

Where uplift and erosion balance, a stream's slope falls with the square root of the area that it drains (the stream
power law). So heights follow from the drainage tree and the tree from the heights; the two are relaxed in turn, from
coarse grids to fine.
"""

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.ground.fields import Field, blurred, displaced, noise, random_field

_NEIGHBOURS = [(row, column) for row in (-1, 0, 1) for column in (-1, 0, 1) if row or column]
_ROUNDS = {64: 24, 128: 16, 256: 10, 512: 5, 1024: 3}  # by the grid's side
_CHANNEL_HEAD = 1 / 85  # a stream starts where it drains a square with this side, in tiles


def eroded_tile(size: int) -> Field:
    """Heights from 0 at the main rivers to 1 at the highest peak. `size` is a power of two from 64 to 1024."""
    heights = _distance_from(_main_rivers(min(_ROUNDS)))
    for side, rounds in _ROUNDS.items():
        if side > size:
            break
        heights = heights if side == len(heights) else _doubled(heights)
        hardness = np.clip(1 + 0.22 * noise(side, 6, 2, int(np.log2(side)) - 3, 0.75), 0.35, 2)
        whims = 0.35 + random_field((len(_NEIGHBOURS), side, side), side)
        for _ in range(rounds):
            heights = 0.5 * (heights + _balanced(heights, hardness, whims))
    # Streams on a grid run in eight directions only; bending the grid hides that.
    heights = displaced(blurred(heights), *(noise(size, 32, seed, 3, 0.55) * (size / 420) for seed in (3, 4)))
    return np.asarray(heights / heights.max())


def _main_rivers(side: int) -> NDArray[np.bool_]:
    return (np.abs(noise(side, 6, 11, 3, 0.4)) < 0.15) & (noise(side, 5, 5) > -0.7)


def _distance_from(outlets: NDArray[np.bool_]) -> Field:
    """Along paths of uneven cost, so that every cell drains to an outlet by a winding way."""
    cost = (0.2 + random_field(outlets.shape, 1)) / len(outlets)
    distance = np.where(outlets, np.float32(0), np.float32(1e3))
    for _ in range(len(outlets)):
        for shift in _NEIGHBOURS:
            distance = np.minimum(distance, np.roll(distance, shift, (0, 1)) + cost)
    return np.asarray(0.1 * distance, np.float32)


def _doubled(heights: Field) -> Field:
    """Interpolates along the lower diagonal of each cell, which dams no stream."""
    east, north = np.roll(heights, -1, 1), np.roll(heights, -1, 0)
    fine = np.empty((2 * len(heights),) * 2, np.float32)
    fine[::2, ::2], fine[::2, 1::2], fine[1::2, ::2] = heights, 0.5 * (heights + east), 0.5 * (heights + north)
    fine[1::2, 1::2] = 0.5 * np.minimum(heights + np.roll(east, -1, 0), east + north)
    return fine


def _balanced(heights: Field, hardness: Field, whims: Field) -> Field:
    """The heights at which the present streams would be in balance."""
    side = len(heights)
    cells = np.arange(side * side, dtype=np.int32).reshape(side, side)
    receiver, steepest, run = cells.copy(), np.zeros_like(heights), np.zeros_like(heights)
    for shift, whim in zip(_NEIGHBOURS, whims, strict=True):
        length = np.sqrt(np.float32(abs(shift[0]) + abs(shift[1])))
        slope = (heights - np.roll(heights, shift, (0, 1))) * whim / length
        steeper = slope > steepest
        steepest = np.maximum(slope, steepest)
        receiver += steeper * (np.roll(cells, shift, (0, 1)) - receiver)
        run += steeper * (length - run)

    # Pointer jumping: each round, a cell looks twice as far downstream. The extra cell lies beyond every outlet.
    beyond = side * side
    jumps = [np.append(np.where(receiver == cells, beyond, receiver), beyond).astype(np.intp)]
    while jumps[-1].min() < beyond:
        jumps.append(jumps[-1][jumps[-1]])
    area = np.ones(beyond + 1)
    for jump in jumps[:-1]:
        area += np.bincount(jump, area)
    slope = hardness.ravel() / np.sqrt(1 + area[:-1].astype(np.float32) / np.float32(side * _CHANNEL_HEAD) ** 2)
    rise: Field = np.append(slope * run.ravel() / side, np.float32(0))
    for jump in jumps[:-1]:
        rise += rise[jump]
    return rise[:-1].reshape(side, side)
