"""Shares a run's ground out among its masses of towers, so that a thin sky can keep some whole and drop the others.

A mass feeds on the air that it draws in, and stays rooted there for all of the run.
"""

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from cloudrender.library.archive import SIDE, TERRITORIES, TERRITORY_SIDE, Run
from cloudrender.library.codec import Volume, encode
from cloudrender.library.noise import Entry

_BLUR_TEXELS = 1.2
_FARTHEST = 0.25  # in tiles
_STEP = 0.004

Labels = NDArray[np.int64]


def pack_territories(run: Run) -> Entry:
    block = SIDE // TERRITORY_SIDE
    thickness = sum((run.form(snapshot) > 0).sum(0, dtype=np.float32) for snapshot in range(run.snapshots))
    centres, distances = territories(np.reshape(thickness, (TERRITORY_SIDE, block) * 2).mean((1, 3)), TERRITORIES)
    return {"centres": centres.round(4).tolist(), "step": _STEP}, {"distances": encode(distances, _STEP)}


def territories(thickness: Volume, count: int) -> tuple[Volume, Volume]:
    """Of a map that repeats: each one's centre, and [territory, y, x] of the distance beyond its border, in tiles."""
    thickness = ndimage.gaussian_filter(thickness, _BLUR_TEXELS, mode="wrap")
    labels = _basins(thickness + 0.02 * ndimage.gaussian_filter(thickness, 5 * _BLUR_TEXELS, mode="wrap"))
    while len(np.unique(labels)) > count:
        labels = _joined(labels, thickness)
    masks = [labels == label for label in np.unique(labels)]
    return np.array([_centre(mask * thickness) for mask in masks]), np.array([_distances(mask) for mask in masks])


def _basins(heights: Volume) -> Labels:
    """Each texel gets the index of the peak that it would climb to."""
    steps = [(north, east) for north in (0, -1, 1) for east in (0, -1, 1)]
    slopes = [(np.roll(heights, step, (0, 1)) - heights) / max(np.hypot(*step), 1) for step in steps]
    indices = np.arange(heights.size).reshape(heights.shape)
    peaks = np.choose(np.argmax(slopes, 0), [np.roll(indices, step, (0, 1)) for step in steps]).ravel()
    for _ in range(heights.size.bit_length()):
        peaks = peaks[peaks]
    return np.asarray(peaks.reshape(heights.shape))


def _joined(labels: Labels, thickness: Volume) -> Labels:
    """Joins the two whose border cuts most cloud, for the cloud that the lesser holds."""
    cuts: dict[tuple[int, int], float] = {}
    for axis in (0, 1):
        beside = np.roll(labels, 1, axis)
        for own, other, cut in zip(*(part[labels != beside] for part in (labels, beside, thickness)), strict=True):
            pair = min(own, other), max(own, other)
            cuts[pair] = cuts.get(pair, 0) + cut
    held = np.bincount(labels.ravel(), thickness.ravel()) + 1e-9
    kept, dropped = max(cuts, key=lambda pair: cuts[pair] / min(held[pair[0]], held[pair[1]]) ** 0.85)
    return np.where(labels == dropped, kept, labels)


def _centre(weights: Volume) -> Volume:
    turns = np.exp(2j * np.pi * (np.arange(len(weights)) + 0.5) / len(weights))
    return np.asarray(np.angle([weights.sum(0) @ turns, weights.sum(1) @ turns]) / (2 * np.pi) % 1)


def _distances(mask: NDArray[np.bool_]) -> Volume:
    side, repeated = len(mask), np.tile(mask, (3, 3))
    beyond = ndimage.distance_transform_edt(~repeated) - ndimage.distance_transform_edt(repeated)
    beyond = ndimage.gaussian_filter(beyond - 0.5 * np.sign(beyond), 1)[side:-side, side:-side]
    return np.asarray(np.minimum(beyond / side, _FARTHEST), np.float32)
