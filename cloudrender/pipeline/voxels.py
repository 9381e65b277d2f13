"""Samples a scene's volumetric layers on a lattice."""

import itertools
import math
from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.layout import Cells
from cloudrender.gl.gpu import Gpu
from cloudrender.passes.ground.ground import Ground
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.passes.media.named import procedural_media
from cloudrender.passes.media.volumes import GridMedium, SlabMedium, volume_media
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import CameraPose, Vec3

_BLOCK_CELLS = (128, 128, 16)  # x, y and z of one dispatch
_GROUP = 8  # as in the shader
_TILE_FEATURES = 6
_MOST_TILES = 8  # a side


class Voxels:
    """A procedural layer is finest about the camera, so each tile of the box is sampled from a camera above it."""

    def __init__(self, gpu: Gpu, scene: Scene, origin_m: Vec3, size_m: Vec3, shape: Cells) -> None:
        self._gpu, self._scene, self._shape = gpu, scene, shape
        self._cell_m = np.divide(size_m, shape[::-1])
        self._first_m = origin_m + self._cell_m / 2
        self._block = gpu.volume(_BLOCK_CELLS, 1, "f4")
        land = Ground(gpu, scene).land
        self.layers: list[list[Medium]] = [
            media
            for index in range(len(scene.clouds))
            if (media := [*procedural_media(gpu, scene, index, land), *volume_media(gpu, scene, index)])
        ]
        """The media of each volumetric entry of `scene.clouds`."""

    def extinction_per_m(self, number: int) -> NDArray[np.float32]:
        """[z, y, x] in a frame."""
        state = frame_state(self._scene, number)
        total = np.zeros(self._shape, np.float32)
        for media in self.layers:
            for columns, rows in itertools.product(*(self._tiles(media[0], axis) for axis in (0, 1))):
                first_m = self._first_m + self._cell_m * (columns.start, rows.start, 0)
                east_m, north_m = first_m[:2] + self._cell_m[:2] * (len(columns) - 1, len(rows) - 1) / 2
                above = CameraPose((east_m, north_m, 0), (1, 0, 0), (0, 1, 0), (0, 0, -1), state.camera.fov_deg)
                tile = total[:, rows.start : rows.stop, columns.start : columns.stop]
                for medium in media:
                    self._add(
                        tile, first_m - (east_m, north_m, 0), medium, medium.prepare(replace(state, camera=above))
                    )
        return total

    def _tiles(self, medium: Medium, axis: int) -> list[range]:
        cells = self._shape[2 - axis]
        wanted = math.ceil(cells * self._cell_m[axis] / (_TILE_FEATURES * medium.profile.cloud_m))
        count = 1 if isinstance(medium, GridMedium | SlabMedium) else min(wanted, _MOST_TILES, cells)
        return [range(cells * tile // count, cells * (tile + 1) // count) for tile in range(count)]

    def _add(self, tile: NDArray[np.float32], first_m: NDArray[np.float64], medium: Medium, frame: MediumFrame) -> None:
        starts = (range(0, side, step) for side, step in zip(tile.shape[::-1], _BLOCK_CELLS, strict=True))
        for x, y, z in itertools.product(*starts):
            part = tile[z : z + _BLOCK_CELLS[2], y : y + _BLOCK_CELLS[1], x : x + _BLOCK_CELLS[0]]
            slices, rows, columns = part.shape
            corner_m = first_m + self._cell_m * (x, y, z)
            if corner_m[2] > frame.top_m or corner_m[2] + slices * self._cell_m[2] < frame.base_m:
                continue
            own = {"u_first_m": corner_m, "u_cell_m": self._cell_m, "u_extinction_per_m": self._block}
            groups = math.ceil(columns / _GROUP), math.ceil(rows / _GROUP), slices
            self._gpu.dispatch("media/export.comp", groups, {**frame.inputs, **own}, medium.defines)
            part += self._gpu.read(self._block)[:slices, :rows, :columns, 0]
