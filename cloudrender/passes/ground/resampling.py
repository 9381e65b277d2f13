"""Brings a map's pixels onto a grid with north up, and closes its holes."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cloudrender.formats.georeference import Georeference
from cloudrender.passes.ground.fields import Field

_SMOOTHINGS = 8


def resized(plane: NDArray[Any], shape: tuple[int, int]) -> Field:
    return np.asarray(Image.fromarray(plane.astype(np.float32)).resize(shape[::-1], Image.Resampling.BICUBIC))


def south_first(plane: NDArray[Any], shape: tuple[int, int], georeference: Georeference | None) -> Field:
    """A plane that covers the map, as [north, east] over the box about it."""
    if georeference is None:
        return resized(plane[::-1], shape)
    width_m, depth_m = georeference.size_m
    corner_m = complex(-width_m, -depth_m) / 2
    corner, east, north = (
        np.divide(georeference.pixel_at(corner_m + step_m), georeference.size_px)
        for step_m in (0, width_m, 1j * depth_m)
    )
    east, north = east - corner, north - corner
    if max(abs(east[1]), abs(north[0])) * max(shape) < 0.25:
        return resized(plane[:: 1 if north[1] > 0 else -1, :: 1 if east[0] > 0 else -1], shape)
    side = max(shape)
    matrix = side * np.stack([east / shape[1], north / shape[0], corner], -1)
    turned = Image.fromarray(resized(plane, (side, side))).transform(
        shape[::-1], Image.Transform.AFFINE, matrix.ravel().tolist(), Image.Resampling.BICUBIC, fillcolor=np.nan
    )
    return filled(np.asarray(turned))


def filled(plane: Field) -> Field:
    """With each patch of NaN spanned by a smooth sheet, found on ever finer grids."""
    is_hole = np.isnan(plane)
    if not is_hole.any():
        return plane
    rows, columns = plane.shape
    fours = np.pad(plane, [(0, rows % 2), (0, columns % 2)], "edge").reshape(-(-rows // 2), 2, -1, 2)
    counts = (~np.isnan(fours)).sum((1, 3), dtype=np.float32)
    coarse = filled(np.nansum(fours, (1, 3)) / np.where(counts > 0, counts, np.float32(np.nan)))
    plane = np.where(is_hole, coarse.repeat(2, 0).repeat(2, 1)[:rows, :columns], plane)
    for _ in range(_SMOOTHINGS):
        wide = np.pad(plane, 1, "edge")
        about = plane + wide[:-2, 1:-1] + wide[2:, 1:-1] + wide[1:-1, :-2] + wide[1:-1, 2:]
        plane = np.where(is_hole, about / 5, plane)
    return plane
