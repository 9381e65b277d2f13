"""Lays out nested grids about the camera; see shaders/common/cascades.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.timeline.state import FrameState

_MARGIN_CELLS = 3  # one for snapping, two for filters


@dataclass(frozen=True)
class Cascades:
    cell_m: float
    """On level 0."""
    cells: int
    """Along each side of a level."""
    levels: int
    lead: float = 0.0
    """How far a level's centre lies ahead of a level camera, as a fraction of its side; below 0.45."""

    @classmethod
    def reaching(cls, reach_m: float, cell_m: float, cells: int, lead: float = 0.0) -> "Cascades":
        """With as many levels as it takes to reach a distance ahead."""
        first_m = (cells * (0.5 + lead) - _MARGIN_CELLS) * cell_m
        return cls(cell_m, cells, 1 + max(0, math.ceil(math.log2(reach_m / first_m))), lead)

    def inputs(self, name: str, state: FrameState, drift_m: tuple[float, float]) -> Inputs:
        """The fields of the `Cascades` uniform called `name`."""
        camera_cells = (np.array(state.camera.position_m[:2]) - drift_m) / self.cell_m % 2**self.levels
        ahead_cells = np.array(state.camera.forward[:2]) * self.lead * self.cells
        reach_cells = self.cells / 2 - _MARGIN_CELLS + np.concatenate([ahead_cells, -ahead_cells])
        return {
            f"{name}.camera_cells": camera_cells,
            f"{name}.corner_cells": np.round(ahead_cells - self.cells / 2),
            f"{name}.inverse_reach_per_m": 1 / (reach_cells * self.cell_m),
            f"{name}.cell_m": self.cell_m,
            f"{name}.levels": self.levels,
        }
