"""How one picture moves into another: the optical flow of Lucas and Kanade (1981), from coarse to fine."""

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

Picture = NDArray[np.floating]

_COARSEST_PX = 12
_ITERATIONS = 3
_WINDOW_PX = 3  # its radius
_FLATTEST_SLOPE = 0.004  # in tones a pixel: where the picture is flatter, the coarser level's motion stands


class Motion(NamedTuple):
    shifts_px: Picture
    """[right and down, row, column]: from the earlier picture to the later, of what is at each pixel halfway."""
    unexplained: Picture
    """[row, column]: by how much the two still differ there."""


def motion_between(earlier: Picture, later: Picture) -> Motion:
    """Both are [row, column] of tones from 0 to 1."""
    shifts_px = _shifts_px(earlier, later)
    before, after, is_in_both = _met_halfway(earlier, later, shifts_px)
    return Motion(shifts_px, (after - before) * is_in_both)


def halved(picture: Picture) -> Picture:
    """An odd last row or column counts twice."""
    even = np.pad(picture, [(0, side % 2) for side in picture.shape], "edge")
    rows = even[::2] + even[1::2]
    return np.asarray((rows[:, ::2] + rows[:, 1::2]) / 4)


def blurred(picture: Picture, radius_px: int) -> Picture:
    """The mean of a square about each pixel."""
    height, width = picture.shape
    wide, taps = np.pad(picture, radius_px, "edge"), range(2 * radius_px + 1)
    rows = np.sum([wide[tap : tap + height] for tap in taps], 0)
    return np.asarray(sum(rows[:, tap : tap + width] for tap in taps) / len(taps) ** 2, np.float32)


def _shifts_px(earlier: Picture, later: Picture) -> Picture:
    places = np.indices(earlier.shape, np.float32)[::-1]
    if min(earlier.shape) < _COARSEST_PX:
        return np.zeros_like(places)
    coarser = _shifts_px(*(halved(blurred(picture, 1)) for picture in (earlier, later)))
    shifts_px = np.stack([2 * _read(part, (places - 0.5) / 2) for part in coarser])
    for _ in range(_ITERATIONS):
        before, after, is_in_both = _met_halfway(earlier, later, shifts_px)
        down, right = np.gradient((before + after) / 2) * is_in_both
        # What is left to explain, were there no shift at all: each window then finds its whole shift anew.
        change = right * shifts_px[0] + down * shifts_px[1] - (after - before)
        rr, rd, dd, *pulls = (
            blurred(product, _WINDOW_PX)
            for product in (right * right, right * down, down * down, right * change, down * change)
        )
        rr, dd = rr + _FLATTEST_SLOPE**2, dd + _FLATTEST_SLOPE**2
        to_right, to_down = (
            pull + _FLATTEST_SLOPE**2 * blurred(part, 1) for pull, part in zip(pulls, shifts_px, strict=True)
        )
        shifts_px = np.stack([dd * to_right - rd * to_down, rr * to_down - rd * to_right]) / (rr * dd - rd * rd)
    return shifts_px


def _met_halfway(earlier: Picture, later: Picture, shifts_px: Picture) -> tuple[Picture, Picture, Picture]:
    places = np.indices(earlier.shape, np.float32)[::-1]
    room_px = np.minimum(places, np.subtract(earlier.shape[::-1], 1, dtype=np.float32)[:, None, None] - places)
    is_in_both = (1 + room_px - np.abs(shifts_px) / 2).min(0).clip(0, 1)
    return _read(earlier, places - shifts_px / 2), _read(later, places + shifts_px / 2), is_in_both


def _read(picture: Picture, places: Picture) -> Picture:
    """Bilinearly, at [x and y, ...]; the edge goes on outward."""
    height, width = picture.shape
    x, y = places[0].clip(0, width - 1), places[1].clip(0, height - 1)
    left, top = np.floor(x), np.floor(y)
    first = top.astype(np.intp) * (width + 1) + left.astype(np.intp)
    flat = np.pad(picture, (0, 1), "edge").ravel()
    upper, upper_right, lower, lower_right = (flat[first + offset] for offset in (0, 1, width + 1, width + 2))
    upper, lower = upper + (x - left) * (upper_right - upper), lower + (x - left) * (lower_right - lower)
    return np.asarray(upper + (y - top) * (lower - upper))
