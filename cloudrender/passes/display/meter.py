"""The automatic exposure: a smooth function of the scene, which never looks at pixels and so cannot flicker."""

import math

import numpy as np

from cloudrender.passes.air.key import elevation_deg
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


def meter(scene: Scene, state: FrameState) -> float:
    """The luminance in cd/m² that is to be exposed to 1."""
    if scene.sky.model == "gradient":
        return 1.2 * 2**14
    if scene.sky.model == "uniform":
        return max(state.sun.illuminance_lx / 6 + 2 * scene.sky.luminance.at(state.video_s), 1e-9)
    ev = np.interp(
        elevation_deg(state.sun.direction), (-18, -12, -6, -3, 0, 5, 15, 40), (-8, -5, 3, 7, 10, 12.3, 13.4, 13.9)
    )
    return max(math.exp2(ev) * state.sun.illuminance_lx / 131_000, 0.01)
