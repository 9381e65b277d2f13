"""Sizes the grids on which a layer is lit; see shaders/light/lattice.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.light.optics import Optics
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.passes.media.volumes import GridMedium, SlabMedium
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

MOST_SLICES = 64
REACH_M = 130_000.0
_BLEND_START = 0.75


@dataclass(frozen=True)
class Effort:
    cells: int
    """In one level of an endless layer."""
    cells_a_cloud: float
    box_cells: int
    """Along a `grid` cloud."""
    sweeps: int
    beam_steps: int


EFFORTS = {
    "draft": Effort(cells=22_000, cells_a_cloud=7, box_cells=40, sweeps=4, beam_steps=2),
    "standard": Effort(cells=80_000, cells_a_cloud=12, box_cells=64, sweeps=5, beam_steps=3),
    "final": Effort(cells=300_000, cells_a_cloud=18, box_cells=96, sweeps=10, beam_steps=5),
}


@dataclass(frozen=True)
class Lattice:
    cascades: Cascades
    slices: int
    is_boxed: bool
    """Whether it lies about the medium's box, and not about the camera."""

    @classmethod
    def of(cls, scene: Scene, medium: Medium, optics: Optics, is_alone: bool) -> "Lattice":
        effort = EFFORTS[scene.render.quality]
        depth_m = medium.depth_m
        if isinstance(medium, GridMedium):
            cell_m = medium.feature_m / effort.box_cells
            cells = _whole_groups(effort.box_cells / _BLEND_START + 6)
            return cls(Cascades(cell_m, cells, 3), _slices(depth_m / cell_m, 12), is_boxed=True)
        if isinstance(medium, SlabMedium):
            slices = _slices(6 * optics.transport * max(medium.spec.extinction.values) * depth_m, 16)
            cells, cell_m = (16, 8000) if is_alone else (_whole_groups(math.sqrt(effort.cells / slices / 2)), 200)
            return cls(Cascades.reaching(REACH_M, cell_m, cells), slices, is_boxed=False)
        cell_m = medium.feature_m / effort.cells_a_cloud
        slices = _slices(min(depth_m / cell_m, 1.6 * effort.cells_a_cloud), 8)
        share = np.clip(scene.output.size[0] / 1280, 0.4, 1)
        cells = _whole_groups(math.sqrt(share * effort.cells / max(slices, 16)))
        lead = 0.28 if scene.camera.projection == "perspective" else 0
        return cls(Cascades.reaching(REACH_M, cell_m, cells, lead), slices, is_boxed=False)

    def least_extent(self, state: FrameState, frame: MediumFrame) -> float:
        """A layer far above or below the camera needs no fine levels."""
        if self.is_boxed:
            return 0.0
        altitude_m = state.camera.position_m[2]
        gap_m = max(frame.base_m - altitude_m, altitude_m - frame.top_m, 0)
        return gap_m / (0.5 * self.cascades.cells * self.cascades.cell_m)

    def first_level(self, state: FrameState, frame: MediumFrame) -> int:
        extent = np.float32(self.least_extent(state, frame))
        return min(max(math.frexp(extent)[1], 0), self.cascades.levels - 1)

    def inputs(self, name: str, state: FrameState, frame: MediumFrame, optics: Optics) -> Inputs:
        """The fields of the `Lattice` uniform called `name`."""
        if self.is_boxed:
            focus_m = np.reshape(frame.box_m, (2, 2)).mean(0)
            cascades = self.cascades.inputs_at(f"{name}.cascades", (0, 0), (0, 0))
        else:
            focus_m = np.zeros(2)
            cascades = self.cascades.inputs(f"{name}.cascades", state, frame.drift_m)
        return {
            **cascades,
            f"{name}.focus_m": focus_m,
            f"{name}.altitudes_m": (frame.base_m, frame.top_m),
            f"{name}.box_m": frame.box_m,
            f"{name}.cells": (self.cascades.cells, self.slices),
            f"{name}.least_extent": self.least_extent(state, frame),
            f"{name}.scaled": optics.scaled,
            f"{name}.transport": optics.transport,
        }


def _whole_groups(cells: float) -> int:
    return 8 * math.ceil(cells / 8)


def _slices(wanted: float, fewest: int) -> int:
    return min(max(round(wanted), fewest), MOST_SLICES)
