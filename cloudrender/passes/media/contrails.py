"""Contrails; see media/contrails.glsl. Each of a layer's tracks is flown again once its last trail has faded."""

import math

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.dice import Dice
from cloudrender.passes.media.medium import MediumFrame, Profile
from cloudrender.passes.noise import noise_volume
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Contrails
from cloudrender.timeline.clock import frame_state, world_seconds
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import velocity_m_per_s

_AIRSPEED_M_PER_S = 240.0
_TRACK_S = 600.0  # that an aircraft takes from one end of its track to the other
_DEPTH_M, _MARGIN_M = 1000.0, 350.0
_TRACK_APART_M = 1e6  # the shader tells trails apart by this
_WIDTH_M = 2000.0


class ContrailMedium:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Contrails, seed: int) -> None:
        self._scene, self.spec, self._seed = scene, spec, seed
        self.defines: Defines = {"MEDIUM_SHADER": "media/contrails.glsl", "MEDIUM_TRAILS": spec.count}
        self.profile = Profile(_WIDTH_M, _DEPTH_M, max(spec.base.values) + _DEPTH_M, max(spec.extinction.values))
        self._noise = noise_volume(gpu)
        camera = frame_state(scene, 1).camera
        rise_m = abs(spec.base.at(0) - camera.position_m[2])
        self._range_m = rise_m / max(abs(camera.forward[2]), 0.35)
        self._middle_m = np.add(camera.position_m[:2], self._range_m * np.array(camera.forward[:2]))
        self._period_s, self._flights = _TRACK_S + spec.lifetime, 0
        if scene.output.loop:  # a whole number of flights, however fast they must then go
            loop_s = abs(world_seconds(scene, scene.output.length_s)) or 1
            self._flights = max(round(loop_s / self._period_s), 1)
            self._pace = self._flights * self._period_s / loop_s

    def prepare(self, state: FrameState) -> MediumFrame:
        spec, base_m = self.spec, self.spec.base.at(state.video_s)
        wind = velocity_m_per_s(self._scene, spec.wind, state.video_s)
        world_s = state.world_s * (self._pace if self._flights else 1)
        tracks, flights = [], []
        for index in range(spec.count):
            # At the start, the first aircraft is in the middle of the view, and the others' trails are ever older.
            flight, flown_s = divmod(
                world_s + 0.53 * _TRACK_S + 0.7 * spec.lifetime * (index / spec.count) ** 1.5, self._period_s
            )
            dice = Dice((self._seed + 977 * index + 104_729 * int(flight % (self._flights or 2**20))) % 2**32)
            heading_rad = dice.between(0, math.tau)
            if spec.heading is not None:
                heading_rad = math.radians(spec.heading + dice.between(-3, 3) + 90 * (1 + dice.sign()))
            way = np.array([math.sin(heading_rad), math.cos(heading_rad)])
            aside_m = dice.between(-0.35, 0.35) * self._range_m * np.array([-way[1], way[0]])
            blown_m = np.multiply(wind, flown_s - (0.5 * _TRACK_S + 0.3 * spec.lifetime))
            aircraft_m = self._middle_m + aside_m + blown_m + way * _AIRSPEED_M_PER_S * (flown_s - _TRACK_S / 2)
            tracks.append([*aircraft_m - state.camera.position_m[:2], *way])
            altitude_m = base_m + dice.between(_MARGIN_M, _DEPTH_M - _MARGIN_M)
            along_m = _AIRSPEED_M_PER_S * flown_s + _TRACK_APART_M * index
            flights.append([altitude_m, dice.between(0.3, 1.0), dice.between(0.6, 1), along_m])
        inputs = {
            "u_noise": self._noise,
            "u_medium_tracks": tracks,
            "u_medium_flights": flights,
            "u_medium_ages_s": (spec.lifetime, _TRACK_S),
        }
        return MediumFrame(
            base_m, base_m + _DEPTH_M, spec.extinction.at(state.video_s), 12, inputs, velocity_m_per_s=wind
        )
