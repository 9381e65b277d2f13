"""Everything stylised in a scene, as the pipeline sees it."""

import moderngl

from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.targets import Layer, Surface
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Styles:
    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self.defines: Defines = {"BACKDROP": False}
        self.layers: list[Layer] = []

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """Once a frame, when the key light and the media are known: what styles/shadow.glsl and the layers read."""
        return {}

    def handover_m(self, state: FrameState, cloud_index: int) -> tuple[float, float] | None:
        """The distances between which a volumetric entry of `scene.clouds` gives way to a flat layer."""
        return None

    def trace_objects(self, surface: Surface, inputs: Inputs) -> None:
        """Once a sample, after the ground."""

    def overlay(self, picture: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        """Put the plate over one displayed tile."""
        return picture
