"""Lights the volumetric layers, once a frame."""

from collections.abc import Sequence

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class CloudLight:
    def __init__(self, gpu: Gpu, scene: Scene, media: Sequence[Medium]) -> None:
        self.defines: Defines = {}
        """For light/shade.glsl."""
        self.medium_defines: list[Defines] = [{} for _ in media]
        """For light/source.glsl."""

    def prepare(self, state: FrameState, media: Sequence[MediumFrame], inputs: Inputs) -> tuple[Inputs, list[Inputs]]:
        """What light/shade.glsl reads, and for each medium what light/source.glsl reads."""
        return {}, [{} for _ in media]
