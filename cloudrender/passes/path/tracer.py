"""Path-traces all the volumetric layers together, as one layer of the picture."""

import math
import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines, for_medium
from cloudrender.passes.light.phase import Lobes
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.passes.media.volumes import GridMedium
from cloudrender.passes.path import phase_table
from cloudrender.passes.path.majorants import Majorants
from cloudrender.passes.targets import LayerTarget
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

ROULETTE_STEPS = 1 << 16
"""A walk plays Russian roulette with its length from here on."""
BAND_PIXELS = 1 << 18

# These follow sight.comp, walk.comp and queue.glsl.
_SIGHT_GROUP = 64
_SIGHT_BYTES, _START_BYTES, _WALKER_BYTES = 28, 16, 144


@dataclass(frozen=True)
class Budget:
    """The work of one dispatch. What it leaves unfinished goes on in the next."""

    sight_steps: int
    walk_rounds: int
    walk_group: int
    walk_groups: int


# llvmpipe stops an invocation's loops silently at 65,535 iterations, and a GPU's watchdog a dispatch at about 2 s.
# A round of a walk is 19 iterations, and at most 64 more for the shadows of painted layers and objects.
SOFTWARE_BUDGET = Budget(sight_steps=8192, walk_rounds=512, walk_group=8, walk_groups=min(os.cpu_count() or 1, 32))
HARDWARE_BUDGET = Budget(sight_steps=256, walk_rounds=64, walk_group=64, walk_groups=1024)


class PathTracer:
    def __init__(self, gpu: Gpu, scene: Scene, media: Sequence[Medium]) -> None:
        self._gpu, self._media = gpu, media
        self._budget = budget = SOFTWARE_BUDGET if gpu.device.is_software else HARDWARE_BUDGET
        self._tables = [phase_table.phase_table(Lobes.of(medium.spec.phase)) for medium in media]
        self._majorants = [Majorants(gpu, medium) if isinstance(medium, GridMedium) else None for medium in media]
        self._defines = self._shader_defines(scene)
        self._counts = gpu.buffer(np.zeros(3, np.uint32))
        values, turns = np.array([t.values for t in self._tables]), np.array([t.turns for t in self._tables])
        walker_bytes = _WALKER_BYTES + 16 * math.ceil(len(media) / 2)  # a room for each medium
        self._resources = {
            "u_path_seed": scene.render.seed,
            "u_sight_steps": budget.sight_steps,
            "u_walk_rounds": budget.walk_rounds,
            "u_roulette_steps": ROULETTE_STEPS,
            "u_blunt_cosines": [table.blunt_cosine for table in self._tables],
            "u_exact_bounces": scene.render.exact_bounces or 2**31 - 1,
            "Counts": self._counts,
            "Sights": gpu.buffer(np.zeros(BAND_PIXELS * _SIGHT_BYTES, np.uint8)),
            "Starts": gpu.buffer(np.zeros(BAND_PIXELS * _START_BYTES, np.uint8)),
            "Walkers": gpu.buffer(np.zeros(budget.walk_groups * budget.walk_group * walker_bytes, np.uint8)),
            "u_phase_values": gpu.texture((phase_table.ANGLES, phase_table.ROWS * len(media)), 2, "f4", values),
            "u_phase_turns": gpu.texture((phase_table.ANGLES, len(media)), 1, "f4", turns),
        }
        self._frame_inputs: dict[str, Any] = {}

    def prepare(self, state: FrameState, media: Sequence[MediumFrame], inputs: Inputs) -> None:
        """Once a frame."""
        albedos = np.array([[medium.spec.albedo.at(state.video_s)] for medium in self._media])
        peaks = albedos * [(table.peak_share, table.forward_share) for table in self._tables]
        self._frame_inputs = {
            "u_albedos": (albedos - peaks) / (1 - peaks),
            "u_fades_m": inputs["u_fades_m"],
        }
        for index, (frame, majorants) in enumerate(zip(media, self._majorants, strict=True)):
            bounds = majorants.inputs(frame.max_extinction_per_m) if majorants else {}
            self._frame_inputs.update(_renamed({**frame.inputs, **bounds, "u_medium_peaks": peaks[index]}, index))

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        """Once a sample. Flat ground is lit too, in place, in `u_surface`."""
        width, height = target.light.size
        inputs = {**inputs, **self._frame_inputs, **self._resources, "u_width_px": width}
        inputs = {**inputs, "u_light": target.light, "u_extent": target.extent}
        for first in range(0, width * height, BAND_PIXELS):
            count = min(BAND_PIXELS, width * height - first)
            self._counts.clear()
            self._run("path/sight.comp", math.ceil(count / _SIGHT_GROUP), {**inputs, "u_pixels": (first, count)})
            self._run("path/walk.comp", self._budget.walk_groups, inputs)

    def _run(self, shader: str, groups: int, inputs: Inputs) -> None:
        """Dispatch until no invocation is unfinished."""
        resumes = False
        while True:
            self._gpu.dispatch(shader, (groups,), {**inputs, "u_resumes": resumes}, self._defines)
            if not any(self._counts.read(4)):
                return
            self._counts.clear(4)
            resumes = True

    def _shader_defines(self, scene: Scene) -> Defines:
        defines: dict[str, Any] = {
            "MEDIUM_COUNT": len(self._media),
            "PHASE_ANGLES": phase_table.ANGLES,
            "PHASE_ROWS": phase_table.ROWS,
            "WALK_GROUP": self._budget.walk_group,
            "HAS_FLOOR": scene.ground.type != "none",
            "LIGHTS_GROUND": scene.ground.type == "flat",
            "SUN_SETS": scene.sky.model != "uniform",
            "HAS_AIR": scene.sky.model == "physical",
        }
        for index, (medium, majorants) in enumerate(zip(self._media, self._majorants, strict=True)):
            bound = "path/bound_by_blocks.glsl" if majorants else "path/bound_by_clearance.glsl"
            defines.update(_renamed({**medium.defines, "MEDIUM_INDEX": index, "MEDIUM_BOUND_SHADER": bound}, index))
        return defines


def _renamed(values: Mapping[str, Any], index: int) -> dict[str, Any]:
    return {for_medium(name, index): value for name, value in values.items()}
