"""Chooses the scale of the working units, and the exposure."""

from cloudrender.gl.program import Inputs
from cloudrender.passes.display.meter import meter
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_WHITE_AT_EV_0_CD_M2 = 1.2  # the luminance that saturates a sensor of ISO 100


def exposure_inputs(scene: Scene, state: FrameState) -> Inputs:
    """`u_light_scale` takes cd/m² to working units, in which the scene is near 1; `u_exposure_gain` exposes those."""
    white_cd_m2, exposure = meter(scene, state), scene.camera.exposure
    if isinstance(exposure, str):
        gain = white_cd_m2 if exposure == "none" else 1.0
    else:
        gain = white_cd_m2 / (_WHITE_AT_EV_0_CD_M2 * 2 ** exposure.at(state.video_s))
    # A painted sky's colours are what the automatic exposure shows, so they need no scale.
    scale = 1.0 if scene.sky.model == "gradient" else 1 / white_cd_m2
    if scene.sky.model == "gradient" and exposure == "none":
        gain = 1.0
    return {"u_light_scale": scale, "u_exposure_gain": gain * 2 ** scene.camera.exposure_compensation.at(state.video_s)}
