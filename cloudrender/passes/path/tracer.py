"""Path-traces all the volumetric layers together, as one layer of the picture."""

from collections.abc import Sequence

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.media.medium import Medium, MediumFrame
from cloudrender.passes.targets import LayerTarget
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class PathTracer:
    def __init__(self, gpu: Gpu, scene: Scene, media: Sequence[Medium]) -> None:
        self._gpu = gpu

    def prepare(self, state: FrameState, media: Sequence[MediumFrame], inputs: Inputs) -> None:
        """Once a frame."""

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        """Once a sample."""
        raise NotImplementedError
