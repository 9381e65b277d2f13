"""Exposure, tone curve and dither."""

import moderngl

from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_DTYPES = {"srgb8": "f1", "srgb16": "nu2", "linear": "f4"}


class Display:
    """A frame comes in tiles, at `u_tile_origin_px`. All are gathered before the first is drawn.

    Tiles begin at multiples of 32 pixels, and may reach past the picture's edge.
    """

    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self._gpu, self._tile_size = gpu, tile_size
        self._targets: dict[Encoding, moderngl.Texture] = {}

    def gather(self, light: moderngl.Texture, inputs: Inputs) -> None:
        """Take in one tile, for effects that need the whole picture."""

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """Called between the last `gather` and the first `draw`."""
        return {}

    def draw(self, light: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        if encoding not in self._targets:
            self._targets[encoding] = self._gpu.texture(self._tile_size, 4, _DTYPES[encoding])
        target = self._targets[encoding]
        self._gpu.draw("display/display.frag", target, {**inputs, "u_light": light}, {"LINEAR": encoding == "linear"})
        return target
