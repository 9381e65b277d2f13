"""The textures that the passes of one sample draw into."""

from dataclasses import dataclass
from typing import Protocol

import moderngl

from cloudrender.gl.program import Inputs


@dataclass(frozen=True)
class Surface:
    """The nearest solid thing in each pixel; see shaders/ground/ground.frag."""

    light: moderngl.Texture
    shadow: moderngl.Texture
    mask: moderngl.Texture | None = None
    """For `Gpu.draw`: the pixels that this sample covers."""

    @property
    def textures(self) -> list[moderngl.Texture]:
        return [self.light, self.shadow]


@dataclass(frozen=True)
class LayerTarget:
    """One layer's share of each pixel; see shaders/view/layer.glsl."""

    light: moderngl.Texture
    extent: moderngl.Texture
    mask: moderngl.Texture | None = None

    @property
    def textures(self) -> list[moderngl.Texture]:
        return [self.light, self.extent]


class Layer(Protocol):
    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        """Draw one sample."""
