"""The noise that stylised layers are cut from, and how it drifts, changes and loops."""

import math
from pathlib import Path

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.errors import InputError
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines, assemble
from cloudrender.passes.pictures import read_picture
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Noise, Styled
from cloudrender.timeline.clock import world_seconds
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m, velocity_m_per_s

CELLS = 16
_SIDE = 128
_MOST_OCTAVES = 6
_SHADER = "styles/noise.comp"
_SURVEY_PX = 160
LOOP_GRID = 32
"""Every map of one tile has a multiple of this many cells across."""
_BEYOND_EDGES = 2.0  # in deviations: no soft edge or veil reaches this far past its threshold


def noise_volume(gpu: Gpu, kind: Noise) -> moderngl.Texture3D:
    """One tileable octave, with mean 0 and deviation 1."""
    defines: Defines = {"NOISE": kind.upper(), "NOISE_CELLS": CELLS}

    def bake() -> NDArray[np.float16]:
        volume = gpu.volume((_SIDE,) * 3, 1, "f4")
        gpu.dispatch(_SHADER, (_SIDE // 8, _SIDE // 8, _SIDE), {"u_volume": volume}, defines)
        raw = gpu.read(volume)
        return np.asarray((raw - raw.mean()) / raw.std(), np.float16)

    def load() -> moderngl.Texture3D:
        recipe = f"{_SIDE} {gpu.device.renderer} {assemble(_SHADER, defines).text}"
        return gpu.volume((_SIDE,) * 3, 1, "f2", cached_array(f"{kind}-noise", recipe, bake), wrap=True)

    return gpu.shared(f"styles/{kind}-noise", load)


def own_noise(gpu: Gpu, file: Path) -> moderngl.Texture:
    """A user's picture, with mean 0 and deviation 1."""
    grey = read_picture(file, as_colour=False)[::-1, :, :3].mean(-1, dtype=np.float32)
    if not np.ptp(grey):
        raise InputError(
            f"{file}: is all one grey, so no clouds can be cut from it. Give `texture` a picture of noise."
        )
    return gpu.texture((grey.shape[1], grey.shape[0]), 1, "f4", (grey - grey.mean()) / grey.std(), wrap=True)


class NoiseField:
    """One layer's noise; see shaders/styles/fbm.glsl and place.glsl."""

    def __init__(self, gpu: Gpu, scene: Scene, spec: Styled, variant: int, octaves: int) -> None:
        """Layers with the same `variant`, noise, size, lifetime and wind have their clouds in the same places."""
        self._gpu, self._scene, self._spec, self._octaves = gpu, scene, spec, octaves
        self._volume = noise_volume(gpu, spec.noise)
        self._survey = gpu.texture((_SURVEY_PX, _SURVEY_PX), 1, "f4")
        self._start = np.random.RandomState([scene.render.seed, variant]).random_sample(3)
        if getattr(spec, "texture", None):  # its corner lies at the origin
            self._start[:2] = 0
        self.period_m = CELLS * spec.size
        self.defines: Defines = {"LOOPING": scene.output.loop, "OWN_NOISE": False}

    def inputs(self, state: FrameState, scale: int = 1) -> Inputs:
        """With a `scale`, a tile drawn from these may be laid that many times finer, and still loops."""
        spec, video_s = self._spec, state.video_s
        east, north, age = self._start + self._travel(video_s)
        slide, loop = self._loop(video_s, scale) if self._scene.output.loop else (np.zeros(2), {})
        origin = np.divide(state.camera.position_m[:2], self.period_m) + np.array([east, north]) - slide
        weights = spec.detail.at(video_s) ** np.arange(_MOST_OCTAVES) * (np.arange(_MOST_OCTAVES) < self._octaves)
        return {
            "u_noise": self._volume,
            "u_noise_origin": origin % 1,
            "u_noise_age": age % 1,
            "u_noise_per_m": 1 / self.period_m,
            "u_octave_weights": weights / np.linalg.norm(weights),
            "u_wind_m_per_s": velocity_m_per_s(self._scene, spec.wind, video_s),
            **loop,
        }

    def threshold(self, shader: str, inputs: Inputs, defines: Defines, video_s: float) -> float:
        """The level that the layer's `coverage` of one tile exceeds. The shader draws that tile."""
        self._gpu.draw(shader, self._survey, {**inputs, "u_target_px": _SURVEY_PX, "u_threshold": 0.0}, defines)
        return float(self.levels(np.array(self._spec.coverage.at(video_s))))

    def levels(self, coverages: NDArray[np.floating]) -> NDArray[np.floating]:
        """As `threshold`, for the tile that it last drew."""
        beyond = np.interp(coverages, [0, 0.02, 0.98, 1], [_BEYOND_EDGES, 0, 0, -_BEYOND_EDGES])
        return np.asarray(np.quantile(self._gpu.read(self._survey), 1 - coverages) + beyond)

    def _travel(self, video_s: float) -> NDArray[np.float64]:
        """How far a fixed place has moved through the noise, in periods: east, north and in age."""
        east_m, north_m = drift_m(self._scene, self._spec.wind, video_s)
        age = world_seconds(self._scene, video_s) / (CELLS * self._spec.lifetime)
        return np.array([-east_m / self.period_m, -north_m / self.period_m, age])

    def _loop(self, video_s: float, scale: int) -> tuple[NDArray[np.float64], Inputs]:
        """How far the noise has slid over the maps that are drawn of it, and the blend of its two copies."""
        length_s = self._scene.output.length_s
        shift = -self._travel(length_s)
        late = math.sin(math.pi / 2 * video_s / length_s) ** 2
        # By the end, the copy has slid to whole cells from where the first began, so the maps match to the texel.
        slide = late * (np.round(shift[:2] * LOOP_GRID) / LOOP_GRID - shift[:2])
        shift = (shift * (scale, scale, 1) + 0.5) % 1 - 0.5
        # The weights keep the blend's contrast: copies that lie apart are unrelated, and add as squares.
        likeness = math.exp(-((2.5 * CELLS * float(np.linalg.norm(shift))) ** 2))
        deviation = math.sqrt(1 - 2 * late * (1 - late) * (1 - likeness))
        weights = (1 - late) / deviation, late / deviation
        return slide, {"u_loop_shift": shift, "u_loop_slide": slide * scale, "u_loop_weights": weights}
