"""The flat layers, `dome` and `scroll`. Each frame bakes one tile of their field, which the samples then read."""

import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.styles.noise import CELLS, NoiseField, noise_volume, own_noise
from cloudrender.passes.styles.shadows import FROM_THE_START_M, TO_THE_END_M, Caster
from cloudrender.passes.targets import LayerTarget
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Dome, Flat, Ramp, Scroll
from cloudrender.timeline.state import FrameState

_SHEET_PX = 512
_GRAIN_SCALE = 9  # the grain carries on where the sheet's three octaves end
_RAMP_PX = 256
_PARTING_PX = 128
_RAMP_ELEVATIONS_DEG = (15, 0, -10)  # of the sun, for the day, twilight and night ramps
_SUNWARD_CLOUDS = 0.12  # how far toward the light a cloud is compared with itself


class FlatLayer:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Flat, variant: int, shader: str) -> None:
        self._gpu, self._flat, self._shader = gpu, spec, shader
        self._field = NoiseField(gpu, scene, spec, variant, octaves=3)
        self._sheet = gpu.texture((_SHEET_PX, _SHEET_PX), 1, "f4", wrap=True)
        self._defines = dict(self._field.defines)
        self._own_noise = {"u_own_noise": own_noise(gpu, spec.texture)} if spec.texture else {}
        self._sheet_defines = {**self._defines, "OWN_NOISE": spec.texture is not None}
        self._inputs: Inputs = {}
        self.caster = None if spec.shadows == "none" else Caster(gpu, spec, tiled=True)

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        self._gpu.draw(self._shader, target.textures, {**inputs, **self._inputs}, self._defines, mask=target.mask)

    def _prepare(self, state: FrameState, inputs: Inputs, own: Inputs, shadow: Inputs) -> None:
        spec, video_s = self._flat, state.video_s
        noise = {**self._field.inputs(state), **self._own_noise}
        threshold = self._field.threshold("styles/flat/sheet.frag", noise, self._sheet_defines, video_s)
        self._gpu.draw("styles/flat/sheet.frag", self._sheet, {**noise, "u_target_px": _SHEET_PX}, self._sheet_defines)
        self._inputs = {
            **noise,
            **own,
            "u_sheet": self._sheet,
            "u_threshold": threshold,
            "u_dot_px": spec.dither,
            "u_density": spec.density.at(video_s),
            "u_softness": max(1 - spec.sharpness.at(video_s), 1e-3),
            "u_sunward": np.multiply(inputs["u_key_direction"][:2], _SUNWARD_CLOUDS / CELLS),
        }
        if self.caster:
            self.caster.draw("styles/flat/shadow_map.frag", {**inputs, **self._inputs}, self._defines, video_s, shadow)


class ScrollLayer(FlatLayer):
    def __init__(self, gpu: Gpu, scene: Scene, spec: Scroll, variant: int) -> None:
        super().__init__(gpu, scene, spec, variant, "styles/flat/scroll.frag")
        self._spec = spec
        self._defines |= {"GRAIN_SCALE": _GRAIN_SCALE}
        self._grain = gpu.texture((_SHEET_PX, _SHEET_PX), 1, "f4", wrap=True)

    def prepare(self, state: FrameState, inputs: Inputs) -> None:
        spec, video_s = self._spec, state.video_s
        height_m, opacity = spec.height.at(video_s), spec.opacity.at(video_s)
        grain = {**self._field.inputs(state, _GRAIN_SCALE), **self._own_noise, "u_target_px": _SHEET_PX}
        self._gpu.draw("styles/flat/sheet.frag", self._grain, grain, self._sheet_defines)
        own = {
            "u_grain": self._grain,
            "u_grain_weight": spec.detail.at(video_s) ** 3,
            "u_height_m": height_m,
            "u_perspective": spec.perspective.at(video_s),
            "u_horizon_fade": spec.horizon_fade.at(video_s),
            "u_opacity": opacity,
            "u_colour": spec.color.at(video_s),
            "u_light_colour": spec.light_color.at(video_s),
        }
        # Shadows fall straight down, so that on a plate they mirror the clouds.
        strength = opacity * spec.shadow_strength.at(video_s)
        shadow = {"altitudes_m": (height_m, height_m + 1), "slant": (0, 0), "strength": strength}
        self._prepare(state, inputs, own, shadow)


class DomeLayer(FlatLayer):
    def __init__(self, gpu: Gpu, scene: Scene, spec: Dome, variant: int) -> None:
        super().__init__(gpu, scene, spec, variant, "styles/flat/dome.frag")
        self._spec = spec
        side_px = _PARTING_PX * (2 if spec.parts_round_land else 1)
        self._defines |= {"PLANES": spec.planes, "PARTING_PX": side_px, "PARTS_ROUND_LAND": spec.parts_round_land}
        self._ramps = np.array([_ramp_table(ramp) for ramp in (spec.day, spec.twilight, spec.night)])
        self._puffs = noise_volume(gpu, "worley")
        self._ramp = gpu.texture((_RAMP_PX, 1), 4, "f4")
        self._parting_maps = gpu.texture((side_px, side_px * spec.planes), 1, "f4") if has_parting(scene) else None
        if self.caster and self._parting_maps:
            self.caster.parting_maps = self._parting_maps

    def prepare(self, state: FrameState, inputs: Inputs) -> None:
        spec, video_s = self._spec, state.video_s
        height_m, radius_m = spec.height.at(video_s), spec.radius.at(video_s)
        thickness_m = max(spec.thickness.at(video_s), 1.0)
        fade_in_m = spec.handover or FROM_THE_START_M
        self._ramp.write(np.tensordot(_ramp_weights(state), self._ramps, 1).astype(np.float32).tobytes())
        own = {
            "u_ramp": self._ramp,
            "u_planes_m": (height_m, thickness_m / max(spec.planes - 1, 1)),
            "u_sag_per_m": height_m / radius_m**2 if spec.shape == "dome" else 0.0,
            "u_rim_m": (radius_m * (1 - max(spec.horizon_fade.at(video_s), 1e-3)), radius_m),
            "u_fade_in_m": fade_in_m,
            "u_noise": self._puffs,
            "u_puffs": spec.puffs.at(video_s),
            "u_sunward_relief": spec.relief.at(video_s),
        }
        shadow = {"altitudes_m": (height_m, height_m + thickness_m), "range_m": (*fade_in_m, *TO_THE_END_M)}
        if self._parting_maps:
            clearance_m = spec.clearance.at(video_s)
            parting = self._parting({**inputs, **own}, clearance_m, thickness_m)
            own |= {"u_parting_maps": self._parting_maps, **{f"u_{name}": value for name, value in parting.items()}}
            drawn = {**inputs, **own, "u_clearance_m": clearance_m}
            self._gpu.draw("styles/flat/parting.frag", self._parting_maps, drawn, self._defines)
            shadow |= parting
        self._prepare(state, inputs, own, shadow)

    def _parting(self, inputs: Inputs, clearance_m: float, thickness_m: float) -> Inputs:
        """Lays the parting maps over those objects that come near the layer, or over all of it."""
        if self._spec.parts_round_land or "u_object_centres_m" not in inputs:
            reach_m = inputs["u_rim_m"][1]
            return self._parting_over(np.full(2, -reach_m), np.full(2, 2 * reach_m))
        centres_m, halves_m = inputs["u_object_centres_m"], inputs["u_object_halves_m"]
        reach_m = np.hypot(halves_m[:, 0], halves_m[:, 1]) + clearance_m
        range_m = np.hypot(centres_m[:, 0], centres_m[:, 1])
        lowest_m = inputs["u_planes_m"][0] - inputs["u_sag_per_m"] * (range_m + reach_m) ** 2
        highest_m = inputs["u_planes_m"][0] + thickness_m
        near = np.abs(centres_m[:, 2] - centres_m[:, 2].clip(lowest_m, highest_m)) < halves_m[:, 2] + clearance_m
        if not near.any():
            near[0] = True
        low_m = (centres_m[:, :2] - reach_m[:, None])[near].min(0)
        size_m = (centres_m[:, :2] + reach_m[:, None])[near].max(0) - low_m
        return self._parting_over(low_m, size_m)

    def _parting_over(self, low_m: NDArray[np.float64], size_m: NDArray[np.float64]) -> Inputs:
        margin_m = 0.03 * size_m  # what lies outside a map takes the value of its border, which must be clear
        return {
            "parting.corner_m": low_m - margin_m,
            "parting.per_m": 1 / (size_m + 2 * margin_m),
            "parting.planes": self._spec.planes,
        }


def has_parting(scene: Scene) -> bool:
    return bool(scene.objects) or any(isinstance(layer, Dome) and layer.parts_round_land for layer in scene.clouds)


def _ramp_table(ramp: Ramp) -> NDArray[np.float64]:
    densities = np.linspace(0, 1, _RAMP_PX)
    channels = np.transpose([stop.color for stop in ramp])
    return np.stack([np.interp(densities, [stop.at for stop in ramp], channel) for channel in channels], -1)


def _ramp_weights(state: FrameState) -> NDArray[np.float64]:
    east, north, up = state.sun.direction
    elevation_deg = math.degrees(math.atan2(up, math.hypot(east, north)))
    return np.array([np.interp(-elevation_deg, np.negative(_RAMP_ELEVATIONS_DEG), only) for only in np.eye(3)])
