"""The named types' density, seen from straight above with no light."""

import numpy as np

from cloudrender.passes.ground.ground import Ground
from cloudrender.passes.media.named import procedural_media
from cloudrender.passes.media.precipitation import Precipitation
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state

COLUMNS = 128


class Overhead:
    """Maps of a layer's opacity about the camera; north is the last row."""

    def __init__(self, gpu, layer, folder=None, columns=COLUMNS, **sections):
        camera = {"position": [0, 0, 20_000], "pitch": -90}
        mapping = {"camera": camera, "output": {"fps": 1}, "ground": "flat", "clouds": [layer], **sections}
        self.gpu, self.scene = gpu, scene_from_mapping(mapping, folder)
        self.land = Ground(gpu, self.scene).land
        self.media = procedural_media(gpu, self.scene, 0, self.land)
        self.target = gpu.texture((columns, columns), 1, "f4")

    def opacity(self, frame=1, widths=24, part=None, span_m=None):
        """Of one of the layer's media, or of all but its rain."""
        clouds = [medium for medium in self.media if not isinstance(medium, Precipitation)]
        span = {"u_span_m": span_m or widths * self.media[0].profile.cloud_m, "u_columns": self.target.width}
        depth = 0
        for medium in clouds if part is None else [self.media[part]]:
            inputs = medium.prepare(frame_state(self.scene, frame)).inputs
            self.gpu.draw("media/cover.frag", self.target, {**inputs, **span}, medium.defines)
            depth += self.gpu.read(self.target)[..., 0]
        return 1 - np.exp(-depth)


def likeness(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]
