"""Lays out nested grids about the camera; see shaders/common/cascades.glsl."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike, NDArray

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
        return self.inputs_at(name, np.subtract(state.camera.position_m[:2], drift_m), state.camera.forward[:2])

    def inputs_at(self, name: str, place_m: ArrayLike, forward: ArrayLike) -> Inputs:
        """For a camera at `place_m` in the drifting frame."""
        return {
            f"{name}.camera_cells": np.divide(place_m, self.cell_m) % 2**self.levels,
            f"{name}.corner_cells": np.round(np.multiply(forward, self.lead * self.cells) - self.cells / 2),
            f"{name}.inverse_reach_per_m": 1 / self._reach_m(forward),
            f"{name}.cell_m": self.cell_m,
            f"{name}.levels": self.levels,
        }

    def box_m(self, state: FrameState) -> tuple[float, float, float, float]:
        """The low and high corner of the last level, from the camera."""
        east, north, west, south = self._reach_m(state.camera.forward[:2]) * 2 ** (self.levels - 1)
        return -west, -south, east, north

    def _reach_m(self, forward: ArrayLike) -> NDArray[np.float64]:
        """Of level 0: east, north, west, south."""
        ahead = np.multiply(forward, self.lead * self.cells)
        return np.asarray((self.cells / 2 - _MARGIN_CELLS + np.concatenate([ahead, -ahead])) * self.cell_m)
