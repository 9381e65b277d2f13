"""What sets one seed's air apart: the kind of haze, where its banks lie, and the faint veil of ice high up."""

import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.program import Inputs
from cloudrender.passes.air.atmosphere import aerosol_depth
from cloudrender.passes.dice import Dice
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud, Cumulonimbus
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

HAZE_NOISE_PERIOD_M = 120_000.0
_GOLDEN_SHARE = (math.sqrt(5) - 1) / 2  # spreads neighbouring seeds far apart
_VEIL_PERIODS_M = (140_000.0, 70_000.0)  # along its streaks, and across
_UNEVENNESS, _EVEN_DEPTH = 0.42, 0.13  # thick haze has had days to mix
_VEIL_WIND = 2.0  # times the wind below
_VEIL_DEPTHS = (-0.04, 0.055)  # optical; on days that draw less than 0 there is none
_STORM_DEPTH = 0.01  # what is left of earlier anvils
_PRESENT_COVER = 0.1


class Day:
    def __init__(self, scene: Scene) -> None:
        self._scene, dice = scene, Dice(scene.render.seed + 2**32)
        self.fineness = scene.render.seed * _GOLDEN_SHARE % 1
        """See `Atmosphere`."""
        self._offset = np.array([dice.between(0, 1) for _ in range(3)])
        self._veil_m, self._veil_depth = dice.between(7000, 10_500), max(dice.between(*_VEIL_DEPTHS), 0)
        self._veil_rad = math.radians(scene.wind.from_.at(0)) + dice.between(-1, 1)

    def haze_inputs(self, state: FrameState) -> Inputs:
        """What air/unevenness.glsl reads."""
        depth = aerosol_depth(self._scene.sky, state.video_s)
        return {
            "u_haze_noise_offset": (np.append(self._place_m(state, 1) / HAZE_NOISE_PERIOD_M, 0) + self._offset) % 1,
            "u_haze_unevenness": _UNEVENNESS / math.hypot(1, depth / _EVEN_DEPTH),
        }

    def veil_inputs(self, state: FrameState) -> Inputs:
        """What air/veil.glsl reads."""
        east, north = math.sin(self._veil_rad), math.cos(self._veil_rad)
        frame = np.array([[east, north], [-north, east]]) / np.reshape(_VEIL_PERIODS_M, (2, 1))
        depth = self._veil_depth * self._presence(state, Cloud) + _STORM_DEPTH * self._presence(state, Cumulonimbus)
        return {
            "u_veil": (self._veil_m, depth),
            "u_veil_frame": frame.T,
            "u_veil_offset": (np.append(frame @ self._place_m(state, _VEIL_WIND), 0.5) + self._offset) % 1,
        }

    def _place_m(self, state: FrameState, winds: float) -> NDArray[np.float64]:
        """The camera's, in air that drifts at so many times the wind."""
        drift = np.array(drift_m(self._scene, None, 0 if self._scene.is_timeless else state.video_s))
        return np.asarray(state.camera.position_m[:2] - winds * drift, np.float64)

    def _presence(self, state: FrameState, kind: type[Cloud]) -> float:
        cover = sum(layer.coverage.at(state.video_s) for layer in self._scene.clouds if isinstance(layer, kind))
        return min(cover / _PRESENT_COVER, 1)
