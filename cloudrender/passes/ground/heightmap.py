"""Land from pictures. In a margin around them it sinks to the level of their low edges, and stays there."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import Image

from cloudrender.passes.ground.fields import Field, blurred
from cloudrender.passes.ground.relief import Relief, described
from cloudrender.passes.pictures import read_picture
from cloudrender.scene.sections.ground import Heightmap

_FEWEST_CELLS, _MOST_CELLS = 512, 2048  # along the longer side
_MOST_COLOUR_CELLS = 4096
_MARGIN = 0.15  # of the longer side
_OPENNESS_OUTSIDE = 0.75
_ROCKY_CELL_M = 40  # a map this coarse gets all the added rocks; a finer one has its own


def heightmap_relief(spec: Heightmap) -> Relief:
    pixels = read_picture(spec.file, as_colour=False)[::-1, :, 0]
    longer = max(pixels.shape)
    cells = min(max(longer, _FEWEST_CELLS), _MOST_CELLS)
    shape = max(1, round(pixels.shape[0] * cells / longer)), max(1, round(pixels.shape[1] * cells / longer))
    heights = _resized(_without_terraces(pixels) if longer <= _MOST_CELLS else pixels, shape)
    heights = np.clip(heights / np.iinfo(pixels.dtype).max, 0, 1)
    margin = round(_MARGIN * cells)
    edges = np.concatenate([heights[0], heights[-1], heights[:, 0], heights[:, -1]])
    table = described(_framed(heights, (margin, margin), float(np.percentile(edges, 10))))
    table[..., 1] = _framed(table[margin:-margin, margin:-margin, 1], (margin, margin), _OPENNESS_OUTSIDE)

    cell_m = spec.width / shape[1]
    size_m = table.shape[1] * cell_m, table.shape[0] * cell_m
    origin_uv = 0.5 - spec.center[0] / size_m[0], 0.5 - spec.center[1] / size_m[1]
    return Relief(
        table=table,
        regions=np.array([[[0, 0, 1, 0]]], np.float32),
        size_m=size_m,
        origin_uv=origin_uv,
        floor_m=-spec.height * _height_at(table[..., 0], origin_uv) if spec.base is None else spec.base,
        height_m=spec.height,
        near_height_m=spec.height,
        rockiness=min(1, spec.width / pixels.shape[1] / _ROCKY_CELL_M),
        colours=_colours(spec, (margin / shape[0], margin / shape[1])),
    )


def _without_terraces(pixels: NDArray[Any]) -> Field:
    """Smooths the steps between grey levels, moving no height by more than its rounding."""
    levels = np.pad(pixels, 8, "edge").astype(np.float32)
    smooth = levels
    for _ in range(4):
        smooth = np.clip(blurred(smooth, 2), levels - 0.5, levels + 0.5)
    return smooth[8:-8, 8:-8]


def _resized(plane: NDArray[Any], shape: tuple[int, int]) -> Field:
    return np.asarray(Image.fromarray(plane.astype(np.float32)).resize(shape[::-1], Image.Resampling.BICUBIC))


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


def _colours(spec: Heightmap, margin_shares: tuple[float, float]) -> NDArray[np.uint8] | None:
    """Stretched over the same land as the heights, and framed alike."""
    if spec.color_file is None:
        return None
    pixels = read_picture(spec.color_file)[::-1]
    framed_sides = [side * (1 + 2 * share) for side, share in zip(pixels.shape, margin_shares, strict=False)]
    cells = [min(max(side, _FEWEST_CELLS), _MOST_COLOUR_CELLS) for side in framed_sides]
    rows, columns = (max(1, round(n / (1 + 2 * share))) for n, share in zip(cells, margin_shares, strict=True))
    margins = round(rows * margin_shares[0]), round(columns * margin_shares[1])
    channels = []
    for channel in range(3):
        plane = _resized(pixels[..., channel], (rows, columns)) * (255 / np.iinfo(pixels.dtype).max)
        channels.append(np.clip(_framed(plane, margins, float(plane.mean())) + 0.5, 0, 255).astype(np.uint8))
    return np.stack(channels, -1)
