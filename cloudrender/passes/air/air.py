"""The sky and the light that it sends down."""

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Air:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._scene = scene
        self.defines: Defines = {}

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What air/key_light.glsl reads."""
        sky = self._scene.sky
        radiance = sky.luminance.at(state.video_s) if sky.model == "uniform" else (2200.0, 4000.0, 8000.0)
        return {
            "u_key_direction": state.sun.direction,
            "u_key_illuminance": np.ones(3) * state.sun.illuminance_lx * inputs["u_light_scale"],
            "u_sky_radiance": np.ones(3) * radiance * inputs["u_light_scale"],
        }

    def prepare_haze(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What air/air.glsl reads. The shadows of clouds and terrain are among `inputs`."""
        return {}
