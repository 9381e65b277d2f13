"""The marched stylised layers: `classic`, `box` and `matte`."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.dice import Dice
from cloudrender.passes.march import reduced_view, resolve
from cloudrender.passes.media.weather_map import WeatherMapTexture
from cloudrender.passes.styles.noise import NoiseField
from cloudrender.passes.styles.shadows import FROM_THE_START_M, TO_THE_END_M, Caster, slant
from cloudrender.passes.targets import LayerTarget
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Box, Classic, Lit, Matte
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

_PIXELS_A_SHADOW_CELL = 6.5
_NO_WALLS_M = (-1e7, -1e7, 1e7, 1e7)
_MAP_LEVELS = 65
_FADE_FROM = 0.55  # of the reach

_HEAPS: Defines = {
    "STYLE_SHADER": "styles/volume/heaps.glsl",
    "COLOUR_SHADER": "styles/volume/lit.glsl",
    "STEP_PERIODS": 0.0008,
}
_STYLES: dict[str, Defines] = {
    "classic": {**_HEAPS, "SUN_DEPTH_SHADER": "styles/volume/light_march.glsl"},
    "box": {**_HEAPS, "SUN_DEPTH_SHADER": "styles/volume/shadow_lookup.glsl"},
    "matte": {
        "STYLE_SHADER": "styles/volume/matte.glsl",
        "COLOUR_SHADER": "styles/volume/unlit.glsl",
        "STEP_PERIODS": 0.002,
    },
}


class VolumeLayer:
    def __init__(
        self, gpu: Gpu, scene: Scene, spec: Classic | Box | Matte, variant: int, handover_m: tuple[float, float] | None
    ) -> None:
        self._gpu, self._spec, self._handover_m = gpu, spec, handover_m
        self._field = NoiseField(gpu, scene, spec, variant, octaves=5 if spec.type == "matte" else 3)
        classic = spec if isinstance(spec, Classic) else Classic()
        self._scene, self._spacing, self._detail_reach_m = scene, classic.ray_spacing, classic.detail_reach
        self._map = WeatherMapTexture(gpu, classic.weather_map, spec.size) if classic.weather_map else None
        self._reduced: dict[tuple[int, int], list[moderngl.Texture]] = {}
        self._swell_phase = Dice(scene.render.seed + variant).between(0, 1)
        self._defines = {
            "HAS_WEATHER_MAP": self._map is not None,
            "DETAIL_FADES": classic.detail_reach is not None,
            **self._field.defines,
            **_STYLES[spec.type],
            "WALLED": spec.type == "box",
            "GREY_IS_DENSITY": spec.type == "matte" and spec.grey == "density",
        }
        self._shadow_map = gpu.volume(_shadow_cells(scene), 1, "f4") if spec.type == "box" else None
        self._inputs: Inputs = {}
        casts = spec.type != "matte" and spec.shadows != "none"
        self.caster = (
            Caster(gpu, spec, tiled=spec.type != "box" and not self._map) if casts and isinstance(spec, Lit) else None
        )

    def prepare(self, state: FrameState, inputs: Inputs) -> None:
        spec, video_s = self._spec, state.video_s
        own = {**self._field.inputs(state), **self._bounds(state), "u_extinction_per_m": spec.extinction.at(video_s)}
        if isinstance(spec, Lit):
            own |= _lit_inputs(spec, video_s)
        else:
            own["u_modulation"] = spec.modulation.at(video_s), self._swell_phase
        own["u_detail_reach_m"] = self._detail_reach_m or 0
        if self._map:
            own |= self._map.inputs(state, drift_m(self._scene, spec.wind, video_s))
        own["u_threshold"] = self._field.threshold(
            "styles/volume/survey.frag", {**inputs, **own}, self._defines, video_s
        )
        if self._map:
            coverages = np.linspace(0, spec.coverage.at(video_s), _MAP_LEVELS)
            thresholds = np.interp(self._map.weights, np.linspace(0, 1, _MAP_LEVELS), self._field.levels(coverages))
            self._map.texture.write(thresholds.astype(np.float32).tobytes())
        if self._shadow_map:
            own |= {"u_shadow_map": self._shadow_map, **_shadow_frame(own, np.asarray(inputs["u_key_direction"]))}
            groups = (self._shadow_map.width // 8, self._shadow_map.height // 8, 1)
            self._gpu.dispatch("styles/volume/shadow_map.comp", groups, {**inputs, **own}, self._defines)
        if self.caster:
            self._cast(self.caster, {**inputs, **own}, video_s)
        self._inputs = own

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        inputs = {**inputs, **self._inputs}
        if self._spacing == 1:
            self._gpu.draw("styles/volume/march.frag", target.textures, inputs, self._defines, mask=target.mask)
            return
        size, reduced = reduced_view(target, inputs, self._spacing)
        if size not in self._reduced:
            self._reduced[size] = [self._gpu.texture(size, 4, "f4") for _ in range(2)]
        self._gpu.draw("styles/volume/march.frag", self._reduced[size], reduced, self._defines)
        resolve(self._gpu, self._reduced[size], target, inputs, self._spacing)

    def _bounds(self, state: FrameState) -> Inputs:
        spec, video_s = self._spec, state.video_s
        if spec.type == "box":
            low_m = np.subtract(spec.origin.at(video_s), (*state.camera.position_m[:2], 0))
            high_m = low_m + spec.extent.at(video_s)
            return {
                "u_altitudes_m": (low_m[2], high_m[2]),
                "u_walls_m": (*low_m[:2], *high_m[:2]),
                "u_fade_m": self._handover_m or (5e7, 1e8),
            }
        reach_m = spec.reach.at(video_s)
        return {
            "u_altitudes_m": (spec.base.at(video_s), spec.top.at(video_s)),
            "u_walls_m": _NO_WALLS_M,
            "u_fade_m": self._handover_m or (_FADE_FROM * reach_m, reach_m),
        }

    def _cast(self, caster: Caster, inputs: Inputs, video_s: float) -> None:
        (base_m, top_m), toward_light = inputs["u_altitudes_m"], slant(inputs)
        if self._spec.type == "box":
            thrown_m = -toward_light * (top_m - base_m)
            low_m = inputs["u_walls_m"][:2] + np.minimum(thrown_m, 0)
            size_m = inputs["u_walls_m"][2:] + np.maximum(thrown_m, 0) - low_m
        elif self._map:
            per_m, offset = np.reshape(inputs["u_map_frame"], (2, 2))
            size_m = 1 / np.abs(per_m) + 2 * np.abs(toward_light) * (top_m - base_m)
            low_m = (0.5 - offset) / per_m - size_m / 2
        else:
            low_m, size_m = -inputs["u_noise_origin"] * self._field.period_m, np.full(2, self._field.period_m)
        fields = {
            "origin": -low_m / size_m,
            "per_m": 1 / size_m,
            "altitudes_m": (base_m, max(top_m, base_m + 1)),
            "range_m": (*FROM_THE_START_M, *(self._handover_m or TO_THE_END_M)),
        }
        inputs = {**inputs, "u_mapped_m": (*low_m, *size_m), "u_slant": toward_light}
        caster.draw("styles/volume/ground_shadow.frag", inputs, self._defines, video_s, fields)


def _lit_inputs(spec: Lit, video_s: float) -> Inputs:
    keyed = ("taper", "erosion", "wisps", "absorption", "powder", "silver_lining")
    return {
        **{f"u_{name}": getattr(spec, name).at(video_s) for name in keyed},
        "u_sunlit_colour": spec.sun_color.at(video_s),
        "u_ambient_colour": spec.ambient_color.at(video_s),
        "u_lobes": (spec.lobes.forward, spec.lobes.backward, spec.lobes.backward_share),
    }


def _shadow_cells(scene: Scene) -> tuple[int, int, int]:
    """Across the light twice, and along it."""
    across = 8 * int(np.clip(max(scene.output.size) / _PIXELS_A_SHADOW_CELL / 8, 8, 40))
    return across, across, max(across // 2, 64)


def _shadow_frame(bounds: Inputs, to_light: NDArray[np.float64]) -> Inputs:
    """The smallest block that faces the light and holds the box."""
    low_m, high_m = np.column_stack([np.reshape(bounds["u_walls_m"], (2, 2)), bounds["u_altitudes_m"]])
    azimuth_rad = np.arctan2(to_light[0], to_light[1])
    across = np.array([np.cos(azimuth_rad), -np.sin(azimuth_rad), 0])
    axes = np.array([across, np.cross(to_light, across), -to_light])
    edges_m = axes * (np.abs(axes) @ (high_m - low_m))[:, None]
    return {
        "u_shadow_corner_m": (low_m + high_m - edges_m.sum(0)) / 2,
        "u_shadow_edges_m": edges_m,
        "u_shadow_per_m": np.linalg.inv(edges_m),
    }
