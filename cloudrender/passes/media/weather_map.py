"""The picture that says where a layer's clouds are."""

import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.pictures import read_picture
from cloudrender.scene.sections.genera import WeatherMap
from cloudrender.timeline.state import FrameState

EVERYWHERE = (0, 0, 0.5, 0.5)
"""A `u_map_frame` that reads the map's middle at every place."""


class WeatherMapTexture:
    def __init__(self, gpu: Gpu, spec: WeatherMap | None, cloud_size_m: float) -> None:
        self._spec = spec
        # A clear border, which all that lies outside takes.
        self.weights = weights = np.ones((1, 1)) if spec is None else np.pad(_weights(spec, cloud_size_m), 1)
        self.texture = gpu.texture((weights.shape[1], weights.shape[0]), 1, "f4", weights)

    def inputs(self, state: FrameState, drift_m: tuple[float, float]) -> Inputs:
        if self._spec is None:
            return {"u_map": self.texture, "u_map_frame": EVERYWHERE}
        inner = 1 - 2 / np.array(self.texture.size)
        per_m = np.divide((1, -1), self._spec.size) * inner  # rows run from north to south
        centre_m = np.add(self._spec.center, drift_m if self._spec.drifts else 0) - state.camera.position_m[:2]
        return {"u_map": self.texture, "u_map_frame": (*per_m, *(0.5 - centre_m * per_m))}


def _weights(spec: WeatherMap, cloud_size_m: float) -> NDArray[np.float32]:
    """Averaged over blocks of a third of a cloud, as a hard edge would slice clouds through."""
    picture = read_picture(spec.file, as_colour=False)
    full = float(np.iinfo(picture.dtype).max)
    weights = picture[..., :3].mean(-1, dtype=np.float32) * picture[..., 3] / full**2
    for axis, span_m in zip((1, 0), spec.size, strict=True):
        blocks = min(weights.shape[axis], math.ceil(3 * span_m / cloud_size_m), 4096)
        edges = np.linspace(0, weights.shape[axis], blocks + 1).astype(int)
        weights = np.add.reduceat(weights, edges[:-1], axis) / np.expand_dims(np.diff(edges), 1 - axis)
    return np.asarray(weights, np.float32)
