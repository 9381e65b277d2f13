"""White balance."""

import numpy as np

from cloudrender.passes.air.decks import albedo_below, cloud_overhead
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS, Spectrum, blackbody_colour
from cloudrender.scene.model import Scene
from cloudrender.scene.track import SPLINE, Track
from cloudrender.timeline.state import FrameState

# A photographer's choices by the sun's elevation: kelvin, and a gain on green. Sunlit cloud is white by day, dusk leans
# to magenta, and night turns cool as twilight's own blue fades.
_SETTINGS = {
    -17: (4400, 0.98),
    -9: (6600, 0.92),
    -3: (6700, 0.92),
    3: (6100, 0.93),
    12: (5450, 0.97),
    30: (5550, 0.985),
}
_RAMP = Track(tuple(_SETTINGS), tuple(_SETTINGS.values()), (None,) * len(_SETTINGS), SPLINE)


def white_gains(scene: Scene, state: FrameState) -> Spectrum:
    """For red, green and blue; they keep the luminance of grey."""
    if scene.display.white_balance:
        kelvin, green = scene.display.white_balance.at(state.video_s), 1.0
    elif scene.sky.model == "physical":
        kelvin, green = _RAMP.at(elevation_deg(state.sun.direction))
        # An overcast is to look grey, and from high up the sun is whiter and all is seen through blue air.
        closed = cloud_overhead(scene, state)[0]
        kelvin -= 400 * closed * ease(0, 15, elevation_deg(state.sun.direction))
        aloft = ease(2000, 8000, state.camera.position_m[2])
        kelvin, green = kelvin + 150 * aloft + 250 * albedo_below(scene, state), green + 0.03 * aloft
        green += (0.985 - green) * closed
    else:
        return np.ones(3)
    gains = (1, green, 1) / blackbody_colour(kelvin)
    return np.asarray(gains / (gains @ LUMINANCE_WEIGHTS))
