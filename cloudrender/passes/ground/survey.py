"""Finds what each ray meets, and remembers it for as long as the camera and the land stand still."""

import math
from collections.abc import Hashable

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs

Viewport = tuple[int, int, int, int]

BLOCK_TEXELS = 4
_MOST_KEPT_TEXELS = 6_000_000  # of 16 bytes
_MOST_ROWS = 16_384
_VIEW = ("u_camera_m", "u_camera_axes", "u_fov_rad", "u_tile_origin_px", "u_texel_px", "u_mirrored")


class Survey:
    """For targets of one size. What is remembered is bit for bit what would be drawn again."""

    def __init__(self, gpu: Gpu, size: tuple[int, int], samples: int) -> None:
        self._gpu, self._size = gpu, size
        width, height = size
        self._blocks = across, down = math.ceil(width / BLOCK_TEXELS), math.ceil(height / BLOCK_TEXELS)
        self._starts = gpu.texture((padded(across), padded(down)), 1, "f4")
        self._starts_view: Hashable = None
        self._viewports: dict[Hashable, Viewport | None] = {}
        self._maps: dict[bool, moderngl.Texture] = {}  # for one passing sample, and for the kept ones in a stack
        self._stack_rows = min(samples * height, _MOST_KEPT_TEXELS // width, _MOST_ROWS)
        self._kept_rows: dict[Hashable, int] = {}
        self._free_row = 0

    def forget(self) -> None:
        self._viewports.clear()
        self._kept_rows.clear()
        self._starts_view = None
        self._free_row = 0

    def viewport(self, inputs: Inputs) -> Viewport | None:
        """The part of the target outside which every ray sees sky."""
        view = _view(inputs)
        if view not in self._viewports:
            self._approach(inputs)
            self._viewports[view] = self._bounds_of_near_blocks()
        return self._viewports[view]

    def draw(self, inputs: Inputs, viewport: Viewport, mask: moderngl.Texture | None, keep: bool) -> Inputs:
        """What ground/spot.glsl reads, within the viewport. A survey to keep is drawn whole, for masks change."""
        x, y, width, height = viewport
        sample = (_view(inputs), *inputs["u_jitter"])
        known = sample in self._kept_rows
        if keep and not known and self._free_row + height <= self._stack_rows:
            self._kept_rows[sample] = self._free_row
            self._free_row += height
        kept, row = sample in self._kept_rows, self._kept_rows.get(sample, y)
        if kept not in self._maps:
            self._maps[kept] = self._gpu.texture(
                (self._size[0], padded(self._stack_rows)) if kept else self._size, 4, "u4"
            )
        if not known:
            self._approach(inputs)
            inputs = {**inputs, "u_survey_shift": row - y, "u_starts": self._starts}
            place = (x, row, width, height)
            self._gpu.draw("ground/survey.frag", self._maps[kept], inputs, viewport=place, mask=None if kept else mask)
        return {"u_survey": self._maps[kept], "u_survey_shift": row - y}

    def _approach(self, inputs: Inputs) -> None:
        if self._starts_view != _view(inputs):
            self._gpu.draw("ground/approach.frag", self._starts, inputs)
            self._starts_view = _view(inputs)

    def _bounds_of_near_blocks(self) -> Viewport | None:
        rows, columns = np.nonzero(self._gpu.read(self._starts)[: self._blocks[1], : self._blocks[0], 0] < 1e9)
        if not len(rows):
            return None
        x, y = int(columns.min()) * BLOCK_TEXELS, int(rows.min()) * BLOCK_TEXELS
        right, bottom = int(columns.max() + 1) * BLOCK_TEXELS, int(rows.max() + 1) * BLOCK_TEXELS
        return x, y, min(right, self._size[0]) - x, min(bottom, self._size[1]) - y


def _view(inputs: Inputs) -> Hashable:
    return tuple(np.asarray(inputs[name], float).tobytes() for name in _VIEW)
