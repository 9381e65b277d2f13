"""Finds where each ray meets the ground, and lights it."""

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.targets import Surface
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Ground:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._gpu, self._spec = gpu, scene.ground
        self.defines: Defines = {"HAS_GROUND": scene.ground.type != "none"}
        self.mirror_altitude_m: float | None = None
        """The level of water, if there is any; its mirror image of the whole picture then comes as `u_reflection`."""

    def constants(self, state: FrameState) -> Inputs:
        """What the air and the light solve need to know of the ground; no GPU work."""
        return {"u_ground_albedo": (0.0,) * 3 if self._spec.type == "none" else self._spec.albedo.at(state.video_s)}

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """Once a frame, after the key light is known."""
        return {}

    def trace(self, surface: Surface, inputs: Inputs) -> None:
        """Once a sample."""
        self._gpu.draw("ground/ground.frag", surface.textures, inputs, mask=surface.mask)
