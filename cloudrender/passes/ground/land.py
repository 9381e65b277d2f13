"""Terrain on the GPU: its tables, its mean albedo and the shadows that it casts."""

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.ground.relief import procedural_relief
from cloudrender.passes.ground.tables import detail_inputs
from cloudrender.scene.sections.ground import Heightmap, Hills, Mountains, Plain
from cloudrender.timeline.state import FrameState

_SHADOW_CELLS = {"draft": 64, "standard": 128, "final": 256}
_SHADOW_REACH_M = 150_000
_SHADOW_FIRST_LEVEL_M = 10_000
_RUGGED_SLOPE = 0.2  # where slopes are gentler than this, land has no rock and is drawn without it
_NO_WATER_M = -1e5


class Land:
    def __init__(self, gpu: Gpu, spec: Plain | Hills | Mountains | Heightmap, quality: str) -> None:
        self._gpu, self._spec = gpu, spec
        assert not isinstance(spec, Heightmap)
        relief = procedural_relief(spec)
        rows, columns, _ = relief.table.shape
        slope_scale = relief.height_m / relief.size_m[0]
        slope = slope_scale * float(np.percentile(np.hypot(*relief.table[::4, ::4, 2:].T), 98))
        rugged = slope > _RUGGED_SLOPE
        self.floor_m = relief.floor_m
        self.defines: Defines = {"RUGGED": rugged}
        cells = _SHADOW_CELLS[quality] * (3 if rugged else 2) // 2
        self._cascades = Cascades.reaching(_SHADOW_REACH_M, _SHADOW_FIRST_LEVEL_M / cells, cells)
        self._shadows = gpu.texture((cells, cells * self._cascades.levels), 2, "f4")
        self._fixed = {
            **detail_inputs(gpu),
            "u_relief": gpu.texture((columns, rows), 4, "f4", relief.table, wrap=True),
            "u_regions": gpu.texture(relief.regions.shape[:2], 4, "f4", relief.regions, wrap=True),
            "u_relief_size_m": relief.size_m,
            "u_relief_cell_m": relief.size_m[0] / columns,
            "u_relief_origin_uv": relief.origin_uv,
            "u_relief_heights_m": (relief.floor_m, relief.near_height_m, relief.height_m, relief.knoll_m),
            "u_land_top_m": max(relief.floor_m + relief.height_m, 0) + 30 + 60 * rugged,
            "u_land_slope": slope,
            "u_forest": spec.forest,
            "u_fields": spec.fields,
            "u_tree_line_m": spec.tree_line,
            "u_terrain_shadow_cells": cells,
        }

    def changing(self, state: FrameState) -> Inputs:
        """All that decides the land's looks, apart from its light, and can change during a clip."""
        level = self._spec.water_level
        return {
            "u_land_camera_m": state.camera.position_m[:2],
            "u_snow_line_m": self._spec.snow_line.at(state.video_s),
            "u_water_level_m": _NO_WATER_M if level is None else level.at(state.video_s),
        }

    def inputs(self, state: FrameState) -> Inputs:
        return {**self._fixed, **self.changing(state)}

    def cast_shadows(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What ground/shadow.glsl reads."""
        grid = self._cascades.inputs("u_terrain_grid", state, (0, 0))
        self._gpu.draw("ground/shadow.frag", self._shadows, {**inputs, **grid})
        return {**grid, "u_terrain_shadows": self._shadows}
