"""The passes that light one volumetric layer."""

import math
from typing import NamedTuple

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs
from cloudrender.passes.light.lattice import Lattice
from cloudrender.passes.light.optics import BEAM_FIT, DIRECTIONS, Optics, beam_phase_table
from cloudrender.passes.light.phase import Lobes
from cloudrender.passes.light.slab import ExactSlab
from cloudrender.passes.light.wedge import view_wedge
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

SURROUNDING_HEIGHTS, FAN_HEIGHTS = 5, 6
OUTLOOK_SIZE = (24, 16)
_FIELD = ("u_mean_radiance", "u_ambient_flow", "u_key_flow", "u_contrast", "u_openness")
_SWEEPS = 6
_OVERSHOOT = 1.55
_STRIP_TEXELS = 8
_HOP_TEXELS = 13.5  # even on a diagonal, a hop must land a texel clear of its own strip


class Relay(NamedTuple):
    """How a layer blurs the clouds behind it; see shaders/view/relay.glsl."""

    turning: float = 0
    """The extinction that turns light forward by more than a few degrees, over the scaled extinction."""
    fanning_m: float = 1


class LayerLight:
    """Each frame: `place`, `cast_shadow`, `solve`, and once the layers are coupled, `gather_field`."""

    def __init__(self, gpu: Gpu, scene: Scene, medium: Medium, is_alone: bool) -> None:
        self._gpu, self._scene, self._medium = gpu, scene, medium
        self._lobes = Lobes.of(medium.spec.phase)
        self.lattice = Lattice.of(scene, medium.profile, Optics.of(self._lobes, 1), is_alone)
        cells, levels, slices = self.lattice.cascades.cells, self.lattice.cascades.levels, self.lattice.slices
        middles, faces = levels * slices, levels * (slices + 1)
        self.exact = ExactSlab(gpu, self._lobes, self.lattice.cascades) if medium.profile.is_even else None
        self.source_shader = "light/slab_source.glsl" if self.exact else "light/source.glsl"
        table = beam_phase_table(self._lobes)
        outlook = gpu.texture(OUTLOOK_SIZE, 4, "f4")
        outlook.repeat_x = True
        self._fan_side = fan_side = cells // 2 + 1
        volumes = {
            "u_density": gpu.volume((2 * cells, 2 * cells, middles), 1),
            "u_shadow": gpu.volume((2 * cells, 2 * cells, faces)),
            "u_fan": gpu.volume((fan_side, fan_side, levels * FAN_HEIGHTS)),
            "u_glow": gpu.volume((cells, cells, middles)),
            "u_caught": gpu.volume((cells, cells, middles)),
            "u_state": gpu.volume((cells, cells, slices), 4, "f4"),
            "u_balance": gpu.volume((cells, cells, slices), 4, "f4"),
            "u_upright": gpu.volume((cells, cells, slices), 2, "f4"),
            "u_spans": gpu.volume((cells, cells, padded(levels)), 2),
            "u_response": gpu.volume((cells, cells, 2 * levels)),
            **{name: gpu.volume((cells, cells, faces)) for name in _FIELD},
        }
        self.textures: Inputs = {
            **volumes,
            **{f"{name}_out": volume for name, volume in volumes.items()},
            "u_surroundings": gpu.texture((DIRECTIONS + 1, SURROUNDING_HEIGHTS), 4, "f4"),
            "u_outlook": outlook,
            "u_beam_phase": gpu.texture((table.shape[1], table.shape[0]), 1, "f4", table),
        }

    def optics(self, state: FrameState) -> Optics:
        return Optics.of(self._lobes, self._medium.spec.albedo.at(state.video_s))

    def relay(self, state: FrameState) -> Relay:
        optics = self.optics(state)
        return Relay(optics.core / optics.scaled - 1, self.lattice.fanning_m)

    def own_inputs(self, state: FrameState, frame: MediumFrame, inputs: Inputs) -> Inputs:
        """What this layer's shaders read in this frame, light/source.glsl among them."""
        optics = self.optics(state)
        depth = frame.max_extinction_per_m * (frame.top_m - frame.base_m)
        return {
            **self.textures,
            **(self.exact.prepare(optics, depth, inputs["u_key_direction"][2]) if self.exact else {}),
            **self.lattice.inputs("u_lattice", state, frame, optics),
            "u_level": self.lattice.first_level(state, frame),
            "u_wedge": view_wedge(self._scene, state, math.hypot(*frame.velocity_m_per_s)),
            "u_relay": self.relay(state),
            "u_is_smooth": self._medium.profile.is_smooth,
            "u_beam_fit": BEAM_FIT,
            "u_directions": optics.directions(inputs["u_key_direction"]),
            "u_transport_albedo": optics.transport_albedo,
            "u_scaled_albedo": optics.scaled_albedo,
            "u_scaled_mean_cosine": optics.scaled_mean_cosine,
            "u_beam_phase_scale": optics.beam_phase_scale,
        }

    def cast_shadow(self, inputs: Inputs) -> None:
        side = 2 * self.lattice.cascades.cells
        levels = self._levels(inputs)
        self._gpu.dispatch("light/density.comp", (side // 4, side // 8, len(levels)), inputs, self._medium.defines)
        key = inputs["u_key_direction"]
        axis = int(abs(key[1]) > abs(key[0]))
        starts = range(0, side, _STRIP_TEXELS)[:: -1 if key[axis] > 0 else 1]
        groups = tuple(int(texels) // 4 for texels in np.roll((_STRIP_TEXELS, side), axis))
        for level in levels:
            for start in starts:
                strip = {"u_level": level, "u_strip_corner": np.roll((start, 0), axis), "u_hop_texels": _HOP_TEXELS}
                self._gpu.dispatch("light/shadow.comp", groups, {**inputs, **strip})

    def solve(self, inputs: Inputs) -> None:
        """Coarse levels first: each gives the next its first guess, and the light of distant clouds."""
        gpu, cells, levels = self._gpu, self.lattice.cascades.cells, self._levels(inputs)
        groups = (cells // 4, cells // 8)
        fan_groups = math.ceil(self._fan_side / 4), math.ceil(self._fan_side / 8), len(levels) * FAN_HEIGHTS
        gpu.dispatch("light/fan.comp", fan_groups, inputs)
        for name in ("surroundings", "outlook"):
            gpu.draw(f"light/{name}.frag", self.textures[f"u_{name}"], inputs)
        for level in levels:
            inputs = {**inputs, "u_level": level, "u_solves_all": self.lattice.is_boxed or level == levels[0]}
            gpu.dispatch("light/deposit.comp", groups, inputs)
            # Light crosses a few cells in a sweep, and a level has all wider than that from the coarser one.
            cloud_cells = self._medium.profile.cloud_m / (self.lattice.cascades.cell_m * 2**level)
            is_wide = level == levels[0] and not self.exact and cloud_cells > _SWEEPS
            for repeat in range(2 if is_wide else 1):
                gpu.dispatch("light/exchange.comp", groups, {**inputs, "u_has_guess": repeat > 0 or level != levels[0]})
                self._relax(inputs, _SWEEPS * (2 if is_wide else 1))
        gpu.dispatch("light/response.comp", (*groups, 2 * len(levels)), inputs)
        if self.exact:
            gpu.dispatch("light/slab.comp", (*groups, len(levels)), inputs, self._medium.defines)

    def gather_field(self, inputs: Inputs) -> None:
        cells = self.lattice.cascades.cells
        self._gpu.dispatch("light/field.comp", (cells // 4, cells // 8, len(self._levels(inputs))), inputs)

    def _relax(self, inputs: Inputs, sweeps: int) -> None:
        cells = self.lattice.cascades.cells
        for half in range(2 * sweeps):
            is_last = half >= 2 * sweeps - 2
            sweep = {"u_colour": half % 2, "u_overshoot": 1 if is_last or not half else _OVERSHOOT}
            self._gpu.dispatch(
                "light/relax.comp", (cells // 4, cells // 8), {**inputs, **sweep}, {"PUBLISHES": is_last}
            )

    def _levels(self, inputs: Inputs) -> range:
        """Those in use, from the coarsest."""
        return range(inputs["u_level"], self.lattice.cascades.levels)[::-1]
