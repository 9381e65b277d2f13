"""Land from elevation maps. In a margin around them it sinks to the level of their low edges, and stays there."""

import logging
import math
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.elevation import survey_map
from cloudrender.formats.georeference import Georeference
from cloudrender.passes.ground.fields import Field, blurred
from cloudrender.passes.ground.heights import MOST_PX, Heights, check_on_earth, read_heights
from cloudrender.passes.ground.relief import Relief, described
from cloudrender.passes.ground.resampling import filled, south_first
from cloudrender.passes.pictures import read_picture
from cloudrender.scene.sections.ground import USUAL_MAP_HEIGHT_M, Heightmap

_FEWEST_CELLS, _MOST_CELLS = 512, 2048  # along the longer side
_MOST_COLOUR_CELLS = 4096
_MARGIN = 0.15  # of the longer side
_OPENNESS_OUTSIDE = 0.75
_ROCKY_CELL_M = 40  # a map this coarse gets all the added rocks; a finer one has its own
_LEVEL_SLOPE = 0.001  # the whole relief over the whole width


def heightmap_relief(spec: Heightmap) -> Relief:
    source = survey_map(spec.file, spec.bounds)
    stored, georeference = read_heights(source, spec.encoding), source.georeference
    sides = georeference.size_m[::-1] if georeference else stored.values.shape
    cells = min(max(*stored.values.shape, _FEWEST_CELLS), _MOST_CELLS)
    shape = max(1, round(sides[0] * cells / max(sides))), max(1, round(sides[1] * cells / max(sides)))
    values = _cleaned(stored)
    low, span = (0.0, stored.white) if stored.white else _range(stored.values)
    heights = np.clip((south_first(values, shape, georeference) - low) / span, 0, 1)
    is_in_metres = spec.height is None and bool(source.is_in_metres or spec.encoding)
    if is_in_metres:
        check_on_earth(spec.file, low, low + span)
    height_m = span if is_in_metres else USUAL_MAP_HEIGHT_M if spec.height is None else spec.height
    if not stored.white:
        _note_if_level(spec, height_m * float(np.ptp(heights)))

    margin = round(_MARGIN * cells)
    edges = np.concatenate([heights[0], heights[-1], heights[:, 0], heights[:, -1]])
    table = described(_framed(heights, (margin, margin), float(np.percentile(edges, 10))))
    table[..., 1] = _framed(table[margin:-margin, margin:-margin, 1], (margin, margin), _OPENNESS_OUTSIDE)

    cell_m = spec.width / shape[1]
    size_m = table.shape[1] * cell_m, table.shape[0] * cell_m
    origin_uv = 0.5 - spec.center[0] / size_m[0], 0.5 - spec.center[1] / size_m[1]
    base_m = None if spec.base is None else spec.base + (low if is_in_metres else 0)
    return Relief(
        table=table,
        regions=np.array([[[0, 0, 1, 0]]], np.float32),
        size_m=size_m,
        origin_uv=origin_uv,
        floor_m=-height_m * _height_at(table[..., 0], origin_uv) if base_m is None else base_m,
        height_m=height_m,
        near_height_m=height_m,
        rockiness=min(1, spec.width / values.shape[1] / _ROCKY_CELL_M),
        colours=_colours(spec, (margin / shape[0], margin / shape[1]), georeference),
    )


def _cleaned(stored: Heights) -> NDArray[Any]:
    """Without holes, and without the steps of whole numbers."""
    values = stored.values
    if values.dtype.kind == "u":
        return _without_terraces(values) if max(values.shape) <= _MOST_CELLS else values
    stride = math.ceil(max(values.shape) / MOST_PX)
    if np.isnan(values).any() and not np.isnan(values[::stride, ::stride]).all():
        values = values[::stride, ::stride]  # filling takes several times a map's memory
    is_whole = max(values.shape) <= _MOST_CELLS and not (values % 1 > 0).any()
    return _without_terraces(filled(values)) if is_whole else filled(values)


def _range(values: Field) -> tuple[float, float]:
    """The least, and how far the greatest lies above it."""
    low = float(np.nanmin(values))
    return low, float(np.nanmax(values)) - low or 1.0


def _note_if_level(spec: Heightmap, relief_m: float) -> None:
    if relief_m < _LEVEL_SLOPE * spec.width:
        logging.getLogger(__name__).warning(
            f"The land of {spec.file} is nearly level: it rises {relief_m:.3g} m in {spec.width / 1000:.3g} km. "
            "ground.height sets the rise from its lowest point to its highest."
        )


def _without_terraces(pixels: NDArray[Any]) -> Field:
    """Smooths the steps between grey levels, moving no height by more than its rounding."""
    levels = np.pad(pixels, 8, "edge").astype(np.float32)
    smooth = levels
    for _ in range(4):
        smooth = np.clip(blurred(smooth, 2), levels - 0.5, levels + 0.5)
    return smooth[8:-8, 8:-8]


def _framed(plane: Field, margins: tuple[int, int], outside: float) -> Field:
    """Mirrored into its margins, where it fades to `outside`."""
    kept = []
    for side, margin in zip(plane.shape, margins, strict=True):
        inward = np.minimum(np.arange(side + 2 * margin), np.arange(side + 2 * margin)[::-1])
        part = np.clip((inward - 4) / max(margin - 4, 1), 0, 1).astype(np.float32)
        kept.append(part * part * (3 - 2 * part))
    padded = np.pad(plane, [(margin, margin) for margin in margins], "symmetric")
    return np.asarray(outside + (padded - outside) * np.outer(*kept), np.float32)


def _height_at(heights: Field, uv: tuple[float, float]) -> float:
    rows, columns = heights.shape
    column = [np.interp(uv[0] * columns - 0.5, np.arange(columns), row) for row in heights]
    return float(np.interp(uv[1] * rows - 0.5, np.arange(rows), column))


def _colours(
    spec: Heightmap, margin_shares: tuple[float, float], georeference: Georeference | None
) -> NDArray[np.uint8] | None:
    """Stretched over the same land as the heights, and framed alike."""
    if spec.color_file is None:
        return None
    pixels = read_picture(spec.color_file)
    framed_sides = [side * (1 + 2 * share) for side, share in zip(pixels.shape, margin_shares, strict=False)]
    cells = [min(max(side, _FEWEST_CELLS), _MOST_COLOUR_CELLS) for side in framed_sides]
    rows, columns = (max(1, round(n / (1 + 2 * share))) for n, share in zip(cells, margin_shares, strict=True))
    margins = round(rows * margin_shares[0]), round(columns * margin_shares[1])
    channels = []
    for channel in range(3):
        plane = south_first(pixels[..., channel], (rows, columns), georeference) * (255 / np.iinfo(pixels.dtype).max)
        channels.append(np.clip(_framed(plane, margins, float(plane.mean())) + 0.5, 0, 255).astype(np.uint8))
    return np.stack(channels, -1)
