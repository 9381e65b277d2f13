"""How a camera renders the day. An exposure that only evened out tones would give every sky the same blue."""

import math
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.air.atmosphere import aerosol_depth
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.passes.display.balance import GREEN_A_MIRED, Cast
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_USUAL_DEPTH, _DEPTH_SPREAD = 0.085, 0.6  # of the aerosol; the spread is of its logarithm
_DAY_DEG = (2, 14)  # the sun's elevation, as the rendition sets in
_HIGH_SUN_DEG = (12, 62)
_ALOFT_M = (1500, 4000)  # from where the blue is that of the air below, and pale
_ALOFT_KEY_STOPS = 0.25  # there all cloud is sunlit, and an even key would show it grey
_HIGHLIGHTS_KEYED = 0.5  # of the key: less than all, so that they keep their form
_MOST_MIREDS, _MOST_GREENNESS = 13, 0.012  # for each cause; photographs' whites stray a little more
_WARMEST = 0.6  # of those causes together: with more, grey cloud turns khaki
# Stops of red, green and blue in clear sky. They are set so that the blues vary as much as photographs' do.
_DEEPER = np.array([-1.2, -0.92, -0.6])
_CYAN = np.array([-0.5, 0.08, 0.08])
_AZURE = np.array([0, 0.28, 0.38])  # from aloft


class Rendition(NamedTuple):
    key_stops: float
    """By which the picture's mean is brighter than usual."""
    highlight_stops: float
    """And its highlights."""
    blue_stops: tuple[float, ...]
    """By which each channel of clear sky is."""
    cast: Cast
    """What the white balance takes out beyond what it found."""


def _leanings(seed: int) -> NDArray[np.float64]:
    """Each from -1 to 1, and 0 for seed 0. Roots of primes spread neighbouring seeds far apart."""
    return np.asarray(2 * ((seed % 2**20 * np.sqrt([2, 3, 7, 11, 13]) + 0.5) % 1) - 1, np.float64)


def rendition(scene: Scene, state: FrameState) -> Rendition:
    """Clean air comes out deep, most of all at right angles to the sun; noon comes out bright and cyan.

    Whites are cream in haze and under a low sun. No two days come out alike, so the seed leans it all a little.
    """
    sun_deg = elevation_deg(state.sun.direction)
    clarity = math.tanh(math.log(_USUAL_DEPTH / max(aerosol_depth(scene.sky, state.video_s), 1e-3)) / _DEPTH_SPREAD)
    noon = 2 * ease(*_HIGH_SUN_DEG, sun_deg) - 1
    aside = 1 - 2 * float(np.dot(state.sun.direction, state.camera.forward)) ** 2
    darker, bluer, warmer, pinker, keyed = _leanings(scene.render.seed)
    deeper = 0.42 + 0.3 * darker + 0.45 * clarity + 0.15 * aside - 0.2 * noon
    cyan = 0.25 - 0.25 * bluer + 0.3 * noon - 0.3 * aside + 0.1 * clarity
    aloft = ease(*_ALOFT_M, state.camera.position_m[2])
    deeper, cyan = deeper * (1 - 0.6 * aloft), cyan * (1 - 0.6 * aloft)
    day = ease(*_DAY_DEG, sun_deg)
    key = 0.16 * keyed + (0.3 * noon - 0.16 * clarity) * (1 - 0.5 * aloft) + _ALOFT_KEY_STOPS * aloft
    highlights = _HIGHLIGHTS_KEYED * key
    mireds = day * (1 - 0.6 * aloft) * _MOST_MIREDS * min(warmer - clarity - noon, _WARMEST)
    return Rendition(
        day * key,
        day * highlights,
        tuple(day * (deeper * _DEEPER + cyan * _CYAN + aloft * _AZURE)),
        Cast(mireds, GREEN_A_MIRED * mireds + day * _MOST_GREENNESS * pinker),
    )
