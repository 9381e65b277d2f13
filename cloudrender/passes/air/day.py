"""What sets one seed's air apart: the kind of haze, where its banks lie, and the faint veil of ice high up."""

import math

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.passes.air.atmosphere import aerosol_depth
from cloudrender.passes.dice import Dice
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

HAZE_NOISE_PERIOD_M = 120_000.0
_GOLDEN_SHARE = (math.sqrt(5) - 1) / 2  # spreads neighbouring seeds far apart
_VEIL_PERIODS_M = (150_000.0, 70_000.0)  # along its streaks, and across
_UNEVENNESS, _EVEN_DEPTH = 0.42, 0.13  # thick haze has had days to mix
_VEIL_WIND = 2.0  # times the wind below


class Day:
    def __init__(self, scene: Scene) -> None:
        self._scene, dice = scene, Dice(scene.render.seed + 2**32)
        self.fineness = scene.render.seed * _GOLDEN_SHARE % 1
        """See `Atmosphere`."""
        self._offset = np.array([dice.between(0, 1) for _ in range(3)])
        self._veil = dice.between(7000, 10_500), max(dice.between(-0.008, 0.04), 0)
        self._veil_rad = math.radians(scene.wind.from_.at(0)) + dice.between(-1, 1)

    def inputs(self, state: FrameState) -> Inputs:
        """What air/unevenness.glsl and air/veil.glsl read."""
        camera_m = np.array(state.camera.position_m[:2])
        drift = np.array(drift_m(self._scene, None, 0 if self._scene.is_timeless else state.video_s))
        east, north = math.sin(self._veil_rad), math.cos(self._veil_rad)
        frame = np.array([[east, north], [-north, east]]) / np.reshape(_VEIL_PERIODS_M, (2, 1))
        depth = aerosol_depth(self._scene.sky, state.video_s)
        cover = sum(layer.coverage.at(state.video_s) for layer in self._scene.clouds if isinstance(layer, Cloud))
        return {
            "u_haze_noise_offset": (np.append((camera_m - drift) / HAZE_NOISE_PERIOD_M, 0) + self._offset) % 1,
            "u_haze_unevenness": _UNEVENNESS / math.hypot(1, depth / _EVEN_DEPTH),
            "u_veil": (self._veil[0], self._veil[1] * min(10 * cover, 1)),
            "u_veil_frame": frame.T,
            "u_veil_offset": (np.append(frame @ (camera_m - _VEIL_WIND * drift), 0.5) + self._offset) % 1,
        }
