"""White balance."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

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
    -3: (7900, 0.955),
    3: (7200, 0.96),
    12: (5600, 0.98),
    30: (5520, 0.985),
}
_RAMP = Track(tuple(_SETTINGS), tuple(_SETTINGS.values()), (None,) * len(_SETTINGS), SPLINE)
# Blueness is the logarithm of blue over red.
_BLUENESS_PER_MIRED = 0.008
_GREY_BLUENESS, _GREY_SPREAD = 0.25, 0.4  # of cloud, as against clear sky
_LAND_GREENNESS = 0.11  # what is greener is no cloud
_KEPT_BLUENESS = 0.04
_SHARE_WARMED, _MOST_MIREDS = 0.6, 24
GREEN_A_MIRED = 0.0011
"""Warming along the black-body line leaves a little green."""
_MOST_GREENNESS = 0.055
_LEAST_GREY = 0.04  # of the picture's light: with less cloud, the warming fades out
_ALOFT_M = (1500, 4000)  # from where the blue of the air is part of the picture
_HIGH_SUN_DEG = (5, 18)  # a low sun's colours are left as they are


class Cast(NamedTuple):
    """What is to be taken out of grey cloud, as a camera does: the sky's blue, and the land's green."""

    mireds: float = 0.0
    greenness: float = 0.0
    """A logarithm, as blueness is."""


def cast_of(pixels: NDArray[np.float64], state: FrameState) -> Cast:
    """For [pixel, RGB] as `white_gains` left it."""
    red, green, blue = pixels.clip(1e-6, 4).T
    blueness, greens = np.log(blue / red), np.log(green / np.sqrt(red * blue))
    greyness = np.exp(-(((blueness - _GREY_BLUENESS) / _GREY_SPREAD) ** 4) - (greens / _LAND_GREENNESS) ** 4)
    # The brightest cloud sets the warmth, so that it does not turn yellow.
    bright, even = (greyness * own / ((greyness + _LEAST_GREY) @ own + 1e-9) for own in (green**2, green**0))
    mireds = np.clip(_SHARE_WARMED * bright @ (blueness - _KEPT_BLUENESS) / _BLUENESS_PER_MIRED, 0, _MOST_MIREDS)
    greenness = np.clip(even @ greens + GREEN_A_MIRED * mireds, 0, _MOST_GREENNESS)
    aloft = ease(*_ALOFT_M, state.camera.position_m[2])
    share = ease(*_HIGH_SUN_DEG, elevation_deg(state.sun.direction))
    return Cast(share * (1 - 0.5 * aloft) * float(mireds), share * (1 - aloft) * float(greenness))


def white_gains(scene: Scene, state: FrameState, cast: Cast = Cast()) -> Spectrum:  # noqa: B008 (it is frozen)
    """For red, green and blue; they keep the luminance of grey."""
    if scene.display.white_balance:
        kelvin, green = scene.display.white_balance.at(state.video_s), 1.0
    elif scene.sky.model == "physical":
        kelvin, green = _RAMP.at(elevation_deg(state.sun.direction))
        # An overcast is to look grey, and from high up the sun is whiter and all is seen through blue air.
        closed = cloud_overhead(scene, state)[0]
        kelvin -= 250 * closed * ease(0, 15, elevation_deg(state.sun.direction))
        aloft = ease(2000, 8000, state.camera.position_m[2])
        kelvin, green = kelvin + 200 * aloft + 250 * albedo_below(scene, state), green + 0.025 * aloft
        green += (0.985 - green) * closed
        kelvin, green = 1e6 / (1e6 / kelvin - cast.mireds), green * math.exp(-cast.greenness)
    else:
        return np.ones(3)
    gains = (1, green, 1) / blackbody_colour(kelvin)
    return np.asarray(gains / (gains @ LUMINANCE_WEIGHTS))
