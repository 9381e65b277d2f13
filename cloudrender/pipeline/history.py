"""Temporal reprojection: a moving average of frames that follows the camera and the wind.

The average restarts at fixed frame numbers, so a frame depends only on the frames since the last restart, and these
are rendered again if they were not the last ones rendered.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.media.medium import MediumFrame
from cloudrender.pipeline.sampling import camera_inputs
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Styled
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

RESTART_SAMPLES = 4
"""A restart takes this many times the samples, so that it is as smooth as the frames about it."""
_HISTORY_WEIGHT = 0.5


@dataclass(frozen=True)
class _Earlier:
    state: FrameState
    light_scale: float
    drifts_m: list[tuple[float, float]]


class History:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._gpu, self._scene = gpu, scene
        self._averages = [gpu.texture(scene.output.size, 4, "f4") for _ in range(2)]
        self._earlier: _Earlier | None = None

    def age(self, frame: int) -> int:
        """Frames since the last restart."""
        return (frame - 1) % self._scene.render.reprojection

    def missing(self, frame: int) -> range:
        """The frames to blend before this one can be."""
        restart = frame - self.age(frame)
        held = self._earlier.state.frame if self._earlier else 0
        return range(held + 1 if restart <= held < frame else restart, frame)

    def blend(
        self, exposed: Sequence[moderngl.Texture], state: FrameState, media: Sequence[MediumFrame], inputs: Inputs
    ) -> moderngl.Texture:
        layers = [*((medium.drift_m, medium.base_m, medium.top_m) for medium in media), *self._painted(state.video_s)]
        now = _Earlier(state, inputs["u_light_scale"], [drift for drift, *_ in layers])
        earlier = self._earlier if self._earlier and self.age(state.frame) else now
        camera = camera_inputs(self._scene, state, earlier.state.camera)
        moves = [
            (*np.subtract(drift, before), base_m, top_m)
            for (drift, base_m, top_m), before in zip(layers, earlier.drifts_m, strict=True)
        ] or [(0, 0, 0, 0)]
        own = {
            "u_source": exposed[0],
            "u_extras": exposed[1],
            "u_history": self._averages[0],
            "u_history_scale": now.light_scale / earlier.light_scale,
            "u_history_weight": 0 if earlier is now else _HISTORY_WEIGHT,
            "u_earlier_camera_m": camera["u_camera_m"],
            "u_earlier_axes": camera["u_camera_axes"],
            "u_earlier_fov_rad": camera["u_fov_rad"],
            "u_layer_moves_m": moves,
        }
        self._gpu.draw("view/reproject.frag", self._averages[1], {**inputs, **own}, {"MOVING_LAYERS": len(moves)})
        self._averages.reverse()
        self._earlier = now
        return self._averages[0]

    def _painted(self, video_s: float) -> Iterator[tuple[tuple[float, float], float, float]]:
        """The drift, base and top of each stylised layer."""
        for layer in self._scene.clouds:
            if isinstance(layer, Styled):
                yield drift_m(self._scene, layer.wind, video_s), *layer.heights_m(video_s)
