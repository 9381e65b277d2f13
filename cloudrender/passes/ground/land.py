"""Terrain on the GPU: its tables, its mean albedo and the shadows that it casts."""

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.ground.heightmap import heightmap_relief
from cloudrender.passes.ground.relief import procedural_relief
from cloudrender.passes.ground.survey import BLOCK_TEXELS
from cloudrender.passes.ground.tables import detail_inputs, grain_inputs
from cloudrender.scene.sections.ground import Heightmap, Hills, Mountains, Plain
from cloudrender.timeline.state import FrameState

_SHADOW_CELLS = {"draft": 64, "standard": 128, "final": 256}
_SHADOW_REACH_M = 150_000
_SHADOW_FIRST_LEVEL_M = 10_000
_RUGGED_SLOPE = 0.2  # where slopes are gentler than this, land has no rock and is drawn without it
_FAR_BELOW_M = -1e5
_ROCKY_HEIGHT_M = 2500  # lower land gets smaller rocks
_TALLEST_TREE_M, _TALLEST_ROCK_M = 30, 120
_OVERVIEW_TEXELS = 64
_OVERVIEW_SIDE_M = _OVERVIEW_HEIGHT_M = 40_000
# Over the whole sky, plants shade some of themselves, and their leaves add a colourless sheen.
_LEAF_SHADE, _LEAF_SHEEN = 0.28, 0.014

Colour = tuple[float, ...]


class Land:
    def __init__(self, gpu: Gpu, spec: Plain | Hills | Mountains | Heightmap, quality: str) -> None:
        self._gpu, self._spec = gpu, spec
        tiles = not isinstance(spec, Heightmap)
        relief = heightmap_relief(spec) if isinstance(spec, Heightmap) else procedural_relief(spec)
        rows, columns, _ = relief.table.shape
        slope_scale = relief.height_m / relief.size_m[0]
        slope = slope_scale * float(np.percentile(np.hypot(*relief.table[::4, ::4, 2:].T), 98))
        rugged = slope > _RUGGED_SLOPE
        rockiness = relief.rockiness * min(1, relief.height_m / _ROCKY_HEIGHT_M)
        self.floor_m = relief.floor_m + relief.height_m * float(relief.table[..., 0].min())
        self.defines: Defines = {
            "HAS_TERRAIN": True,
            "HAS_WATER": spec.water_level is not None,
            "RUGGED": rugged,
            "PAINTED_LAND": relief.colours is not None,
            "SURVEY_BLOCK": BLOCK_TEXELS,
        }
        self._overview = gpu.texture((_OVERVIEW_TEXELS,) * 2, 4, "u4")
        self._overview_altitude_m = relief.floor_m + _OVERVIEW_HEIGHT_M
        blocks = (padded(_OVERVIEW_TEXELS // BLOCK_TEXELS),) * 2
        self._no_starts = gpu.texture(blocks, 1, "f4", np.zeros(blocks))
        self._albedo: tuple[object, Colour] = None, (0, 0, 0)
        cells = _SHADOW_CELLS[quality] * (3 if rugged else 2) // 2
        self._cascades = Cascades.reaching(_SHADOW_REACH_M, _SHADOW_FIRST_LEVEL_M / cells, cells)
        self._shadows = gpu.texture((cells, cells * self._cascades.levels), 2, "f4")
        self._fixed = {
            **grain_inputs(gpu),
            **detail_inputs(gpu),
            "u_relief": gpu.texture((columns, rows), 4, "f4", relief.table, wrap=tiles),
            "u_regions": gpu.texture(relief.regions.shape[:2], 4, "f4", relief.regions, wrap=True),
            "u_relief_size_m": relief.size_m,
            "u_relief_cell_m": relief.size_m[0] / columns,
            "u_relief_origin_uv": relief.origin_uv,
            "u_relief_heights_m": (relief.floor_m, relief.near_height_m, relief.height_m, relief.knoll_m),
            "u_land_top_m": max(relief.floor_m + relief.height_m, 0)
            + _TALLEST_TREE_M
            + _TALLEST_ROCK_M * rockiness * rugged,
            "u_land_slope": slope,
            "u_forest": spec.forest,
            "u_fields": spec.fields,
            "u_tree_line_m": spec.tree_line if relief.colours is None else _FAR_BELOW_M,
            "u_rockiness": rockiness,
            "u_terrain_shadow_cells": cells,
        }
        if relief.colours is not None:
            self._fixed["u_land_colours"] = gpu.texture(relief.colours.shape[1::-1], 3, "f1", relief.colours)

    def changing(self, state: FrameState) -> Inputs:
        """All that decides the land's looks, apart from its light, and can change during a clip."""
        level = self._spec.water_level
        return {
            "u_land_camera_m": state.camera.position_m[:2],
            "u_snow_line_m": self._spec.snow_line.at(state.video_s),
            "u_water_level_m": _FAR_BELOW_M if level is None else level.at(state.video_s),
        }

    def inputs(self, state: FrameState) -> Inputs:
        return {**self._fixed, **self.changing(state)}

    def mean_albedo(self, state: FrameState, water_albedo: Colour) -> Colour:
        """Of the land about the origin."""
        changing = {**self.changing(state), "u_land_camera_m": (0, 0)}
        if self._albedo[0] != (changing, water_albedo):
            spots = self._look_down(changing, _OVERVIEW_SIDE_M, _OVERVIEW_TEXELS)
            albedos = (spots.view(np.uint8)[:, 12:15] / 255) ** 2
            leafy = spots.view(np.int8)[:, 7:8] / 127
            albedos += leafy * (_LEAF_SHEEN - _LEAF_SHADE * albedos)
            albedos[spots[:, 1] & 0xFFFF > 0] = water_albedo
            self._albedo = (changing, water_albedo), tuple(albedos.mean(0).tolist())
        return self._albedo[1]

    def altitude_below_camera_m(self, state: FrameState) -> float:
        """Of the ground, the water or a tree."""
        return self._overview_altitude_m - float(self._look_down(self.changing(state), 0, 1).view(np.float32)[0, 0])

    def altitudes_m(self, centre_m: tuple[float, float], side_m: float, texels: int) -> NDArray[np.float32]:
        """[north, east], on a square."""
        mapped = (centre_m[0] - side_m / 2, centre_m[1] - side_m / 2, side_m / texels)
        target = self._gpu.texture((texels, texels), 1, "f4")
        self._gpu.draw("ground/altitudes.frag", target, {**self._fixed, "u_mapped_m": mapped}, self.defines)
        return self._gpu.read(target)[..., 0]

    def _look_down(self, changing: Inputs, side_m: float, texels: int) -> NDArray[np.uint32]:
        """Spots on a square of land, packed as in ground/spot.glsl."""
        view = {
            "u_camera_m": (0, 0, self._overview_altitude_m),
            "u_camera_axes": np.diag([1, 1, -1]),
            "u_fov_rad": 2 * np.arctan(0.5 * side_m / _OVERVIEW_HEIGHT_M),
            "u_pixel_angle_rad": 1 / _OVERVIEW_HEIGHT_M,  # spots a metre wide
            "u_picture_size_px": (texels, texels),
            "u_texel_px": 1,
            "u_starts": self._no_starts,
            **dict.fromkeys(("u_tile_origin_px", "u_jitter"), (0, 0)),
            **dict.fromkeys(("u_mirrored", "u_mirror_altitude_m", "u_survey_shift"), 0),
        }
        inputs, defines = {**self._fixed, **changing, **view}, {**self.defines, "PROJECTION": "PERSPECTIVE"}
        self._gpu.draw("ground/survey.frag", self._overview, inputs, defines, (0, 0, texels, texels))
        return self._gpu.read(self._overview)[:texels, :texels].reshape(-1, 4)

    def cast_shadows(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What ground/shadow.glsl reads."""
        grid = self._cascades.inputs("u_terrain_grid", state, (0, 0))
        self._gpu.draw("ground/shadow.frag", self._shadows, {**inputs, **grid})
        return {**grid, "u_terrain_shadows": self._shadows}
