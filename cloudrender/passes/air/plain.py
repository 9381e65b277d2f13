"""The skies that need no tables: `uniform` and `gradient`."""

import math

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.passes.uniforms import KeyLight, Setting, Vector
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_GRADIENT_SUNSET_DEG = (-4.0, 1.0)  # the painted sun fades out between these elevations


class _UniformLight(KeyLight):
    u_sky_radiance: Vector


class _GradientLight(KeyLight):
    u_sky_zenith: Vector
    u_sky_horizon: Vector
    u_sky_haze: Vector
    u_sky_glow: Vector


class PlainSky:
    def __init__(self, scene: Scene) -> None:
        self._sky = scene.sky
        self.defines: Defines = {"GRADIENT_SKY": True} if scene.sky.model == "gradient" else {}

    def prepare(self, state: FrameState, setting: Setting) -> KeyLight:
        sky, at_s, white = self._sky, state.video_s, np.full(3, setting["u_light_scale"])
        if sky.model == "uniform":
            return _UniformLight(
                u_key_direction=state.sun.direction,
                u_key_weight=1,
                u_key_illuminance=white * state.sun.illuminance_lx,
                u_sky_radiance=white * sky.luminance.at(at_s),
            )
        sun = white * sky.sun_color.at(at_s) * ease(*_GRADIENT_SUNSET_DEG, elevation_deg(state.sun.direction))
        return _GradientLight(
            u_key_direction=state.sun.direction,
            u_key_weight=1,
            u_key_illuminance=math.pi * sun,
            u_sky_zenith=white * sky.zenith_color.at(at_s),
            u_sky_horizon=white * sky.horizon_color.at(at_s),
            u_sky_haze=(*white * sky.haze_color.at(at_s), sky.horizon_haze.at(at_s)),
            u_sky_glow=sun * sky.sun_glow.at(at_s),
        )

    def prepare_haze(self, state: FrameState, inputs: Inputs) -> None:
        pass

    def draw_bodies(self, state: FrameState, inputs: Inputs) -> None:
        pass
