"""Finds what each ray meets, and remembers it for as long as the camera and the land stand still."""

import math
from collections.abc import Hashable

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs

Viewport = tuple[int, int, int, int]

BLOCK_TEXELS = 4
_MOST_KEPT_TEXELS = 5_000_000  # of 16 bytes
_MOST_ROWS = 16_384
_VIEW = ("u_camera_m", "u_camera_axes", "u_fov_rad", "u_tile_origin_px", "u_texel_px", "u_mirrored")


class Survey:
    """For targets of one size. What is remembered is bit for bit what would be drawn again."""

    def __init__(self, gpu: Gpu, size: tuple[int, int], samples_to_keep: int) -> None:
        """`samples_to_keep` is 0 for level ground, which needs no map."""
        self._gpu, self._size = gpu, size
        width, height = size
        self._starts = gpu.texture((math.ceil(width / BLOCK_TEXELS), math.ceil(height / BLOCK_TEXELS)), 1, "f4")
        self._starts_view: Hashable = None
        self._viewports: dict[Hashable, Viewport | None] = {}
        self._rows: dict[Hashable, int] = {}
        self._free_row = 0
        # Surveys are stacked in the map; the rows past `_spare_row` take those that find no room.
        self._spare_row = min((samples_to_keep - 1) * height, _MOST_KEPT_TEXELS // width, _MOST_ROWS - height)
        self._map = gpu.texture((width, self._spare_row + height), 4, "u4") if samples_to_keep else None
        self._spare_holds: Hashable = None

    def forget(self) -> None:
        self._viewports.clear()
        self._rows.clear()
        self._starts_view = self._spare_holds = None
        self._free_row = 0

    def viewport(self, inputs: Inputs) -> Viewport | None:
        """The part of the target outside which every ray sees sky."""
        view = _view(inputs)
        if view not in self._viewports:
            self._approach(inputs)
            near = self._gpu.read(self._starts)[..., 0] < 1e9
            self._viewports[view] = self._bounds(near.any(0), near.any(1)) if near.any() else None
        return self._viewports[view]

    def draw(self, inputs: Inputs, viewport: Viewport) -> Inputs:
        """What ground/spot.glsl reads, within the viewport."""
        assert self._map is not None
        x, y, width, height = viewport
        sample = (_view(inputs), *inputs["u_jitter"])
        known = sample in self._rows or sample == self._spare_holds
        if not known and self._free_row + height <= self._spare_row:
            self._rows[sample] = self._free_row
            self._free_row += height
        row = self._rows.get(sample, self._spare_row)
        found = {"u_survey_shift": row - y}
        if not known:
            self._approach(inputs)
            place = (x, row, width, height)
            self._gpu.draw("ground/survey.frag", self._map, {**inputs, **found, "u_starts": self._starts}, None, place)
            self._spare_holds = self._spare_holds if sample in self._rows else sample
        return {**found, "u_survey": self._map}

    def _approach(self, inputs: Inputs) -> None:
        if self._starts_view != _view(inputs):
            self._gpu.draw("ground/approach.frag", self._starts, inputs)
            self._starts_view = _view(inputs)

    def _bounds(self, columns: "np.typing.ArrayLike", rows: "np.typing.ArrayLike") -> Viewport:
        (x, right), (y, bottom) = (np.flatnonzero(used)[[0, -1]].tolist() for used in (columns, rows))
        x, y = x * BLOCK_TEXELS, y * BLOCK_TEXELS
        right, bottom = (
            min((end + 1) * BLOCK_TEXELS, side) for end, side in zip((right, bottom), self._size, strict=True)
        )
        return x, y, right - x, bottom - y


def _view(inputs: Inputs) -> Hashable:
    return tuple(np.asarray(inputs[name], float).tobytes() for name in _VIEW)
