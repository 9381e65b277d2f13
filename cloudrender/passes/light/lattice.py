"""Sizes the grids on which a layer is lit; see shaders/light/lattice.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.light.optics import Optics
from cloudrender.passes.media.medium import REACH_M, MediumFrame, Profile
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import state_at
from cloudrender.timeline.state import FrameState

MOST_SLICES = 64
_BLEND_START = 0.75  # as in the shader
_BOX_CELLS = {"draft": (40, 72), "standard": (88, 112), "final": (88, 144)}  # the fewest and the most along a box
_CELLS_A_CLOUD = 12  # across a typical cloud, on the finest level
_DISTANT_CELLS = {"draft": 80, "standard": 104, "final": 104}
_SHEET_SLICES = 14  # with fewer, a thick sheet lets too much light through
_LEAD = 0.28
# A fan counts once it is wider than a lobe, and than the way that light diffuses in any case.
_FANNING_CLOUDS, _FANNING_FREE_PATHS = 0.25, 0.6
_HIGH_SUN_SINE = 0.3
_DRAFT_REACH = 0.5  # one level fewer: beyond it, haze hides most of the difference
_FEWEST_CELLS, _USUAL_PX_A_DEGREE = 48, 6  # along a level; and up to what sharpness those do
_MOST_CELLS = {"draft": 56, "standard": 104, "final": 104}


@dataclass(frozen=True)
class Lattice:
    cascades: Cascades
    slices: int
    fanning_m: float
    """The distance in which light that is scattered forward leaves a beam; see shaders/light/beam.glsl."""
    is_boxed: bool = False
    """Whether it lies about the medium's box, and not about the camera."""

    @classmethod
    def of(cls, scene: Scene, profile: Profile, optics: Optics, is_alone: bool) -> "Lattice":
        """The same throughout the clip, since a change of resolution would show as a pop."""
        camera = state_at(scene, 1, 0).camera
        free_paths = optics.transport * profile.most_extinction_per_m * profile.depth_m
        free_path_m = profile.depth_m / max(free_paths, 1e-9)
        fanning_m = min(max(_FANNING_FREE_PATHS * free_path_m, _FANNING_CLOUDS * profile.cloud_m), profile.cloud_m)
        if profile.box_m:
            *middle_m, side_m = profile.box_m
            fewest, most = _BOX_CELLS[scene.render.quality]
            wanted = _CELLS_A_CLOUD * side_m / profile.cloud_m
            # A wide field about the camera is lit as an endless layer is.
            if wanted < 1.5 * most or math.dist(camera.position_m, (*middle_m, profile.highest_m)) > side_m:
                across = min(max(wanted, fewest), most)
                cascades = Cascades(side_m / across, _whole_groups(across / _BLEND_START + 6), 3)
                slices = _slices(max(profile.depth_m / cascades.cell_m, min(3 * free_paths, 24)), 16)
                return cls(cascades, slices, fanning_m, is_boxed=True)

        # What lies beyond is within about 2° of the horizon.
        camera_m = max(z_m for *_, z_m in (camera.position_m, *scene.camera.position.values))
        reach_m = min(max(80e3, 30 * profile.highest_m, 45 * camera_m), REACH_M)
        if profile.is_even:
            # It needs fine cells only to catch the shadows of other things.
            cell_m, cells = (8000.0, 16) if is_alone and scene.ground.type in ("flat", "none") else (250.0, 32)
            return cls(Cascades.reaching(reach_m, cell_m, cells), _slices(6 * free_paths, 16), fanning_m)

        # A larger picture or a longer lens gets more cells, and so does a view from aloft, which sees shadows on the
        # ground face on. It is they that shade lobes and cells in the middle distance.
        is_perspective = scene.camera.projection == "perspective"
        sharpness = scene.output.size[0] / (camera.fov_deg if is_perspective else 180) / _USUAL_PX_A_DEGREE
        most = _MOST_CELLS[scene.render.quality]
        fineness = max(2 * sharpness, 1.5) if camera_m > 500 else max(sharpness, 1)
        cells = _whole_groups(min(_FEWEST_CELLS * fineness, most))
        cells = max(cells, _DISTANT_CELLS[scene.render.quality] * profile.is_distant)
        lead = _LEAD if is_perspective else 0
        reach_m *= _DRAFT_REACH if scene.render.quality == "draft" and _sun_stays_high(scene) else 1
        cell_m = profile.cloud_m / (_CELLS_A_CLOUD * math.sqrt(cells / _FEWEST_CELLS))
        cascades = Cascades.reaching(reach_m, cell_m, cells, lead)
        wanted = max(0.9 * profile.depth_m / cell_m, min(3 * free_paths, _SHEET_SLICES), 0.6 * free_paths)
        affordable = max(120 / cascades.levels, 20)  # large clouds need few levels
        return cls(cascades, _slices(min(wanted, affordable), 8), fanning_m)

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
            cascades = self.cascades.inputs(f"{name}.cascades", state, frame.anchor_m)
        return {
            **cascades,
            f"{name}.focus_m": focus_m,
            f"{name}.altitudes_m": (frame.base_m, frame.top_m),
            f"{name}.box_m": frame.box_m,
            f"{name}.cells": (self.cascades.cells, self.slices),
            f"{name}.least_extent": self.least_extent(state, frame),
            f"{name}.scaled": optics.scaled,
            f"{name}.transport": optics.transport,
            f"{name}.core": optics.core,
            f"{name}.fanning_m": self.fanning_m,
        }


def _sun_stays_high(scene: Scene) -> bool:
    """A low sun is shaded by clouds far away."""
    instants_s = np.linspace(0, scene.output.length_s, 17)
    return all(state_at(scene, 1, float(video_s)).sun.direction[2] > _HIGH_SUN_SINE for video_s in instants_s)


def _whole_groups(cells: float) -> int:
    return 8 * math.ceil(cells / 8)


def _slices(wanted: float, fewest: int) -> int:
    return min(max(round(wanted), fewest), MOST_SLICES)
