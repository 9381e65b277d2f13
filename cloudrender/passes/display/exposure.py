"""Chooses the scale of the working units, and the exposure."""

from cloudrender.passes.display.meter import meter
from cloudrender.passes.uniforms import Exposure
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_WHITE_AT_EV_0_CD_M2 = 1.2  # the luminance that saturates a sensor of ISO 100
_GRADIENT_EV = 14  # at this EV100, as with `auto` and `none`, a painted sky shows its colours as they are given


def exposure_inputs(scene: Scene, state: FrameState) -> Exposure:
    exposure, painted = scene.camera.exposure, scene.sky.model == "gradient"
    white_cd_m2 = 1.0 if painted else meter(scene, state)
    if isinstance(exposure, str):
        gain = white_cd_m2 if exposure == "none" else 1.0
    else:
        gain = (2**_GRADIENT_EV if painted else white_cd_m2 / _WHITE_AT_EV_0_CD_M2) / 2 ** exposure.at(state.video_s)
    stops = scene.camera.exposure_compensation.at(state.video_s)
    return {"u_light_scale": 1 / white_cd_m2, "u_exposure_gain": gain * 2**stops}
