"""The media of `slab` and `grid` layers."""

from cloudrender.gl.gpu import Gpu
from cloudrender.passes.media.medium import Medium
from cloudrender.scene.model import Scene


def volume_media(gpu: Gpu, scene: Scene, cloud_index: int) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    return []
