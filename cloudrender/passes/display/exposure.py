"""Chooses the scale of the working units, and the exposure."""

from cloudrender.gl.program import Inputs
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


def exposure_inputs(scene: Scene, state: FrameState) -> Inputs:
    """`u_light_scale` takes cd/m² to working units, in which the scene is near 1; `u_exposure_gain` exposes those."""
    scale = 4 / max(state.sun.illuminance_lx, 1.0)
    return {"u_light_scale": scale, "u_exposure_gain": 1 / scale if scene.camera.exposure == "none" else 1.0}
