"""The sky and the light that it sends down."""

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.air.physical import PhysicalSky
from cloudrender.passes.air.plain import PlainSky
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Air:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._sky = PhysicalSky(gpu, scene) if scene.sky.model == "physical" else PlainSky(scene)
        self.defines = self._sky.defines

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What air/key_light.glsl reads."""
        return self._sky.prepare(state, inputs)

    def prepare_haze(self, state: FrameState, inputs: Inputs) -> Inputs:
        """What air/air.glsl reads. The shadows of clouds and terrain are among `inputs`."""
        return self._sky.prepare_haze(state, inputs)
