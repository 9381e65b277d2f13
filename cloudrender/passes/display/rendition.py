"""How a camera renders the day. An exposure that only evened out tones would give every sky the same blue."""

import math
from typing import NamedTuple

import numpy as np

from cloudrender.passes.air.atmosphere import aerosol_depth
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_USUAL_DEPTH, _DEPTH_SPREAD = 0.085, 0.6  # of the aerosol; the spread is of its logarithm
_DAY_DEG = (2, 14)  # the sun's elevation, as the rendition sets in
_HIGH_SUN_DEG = (12, 62)
_ALOFT_M = (1500, 4000)  # from where the blue is that of the air below, and pale
_HIGHLIGHTS_KEYED = 0.5  # of the key: less than all, so that they keep their form
# Stops of red, green and blue in clear sky. They are set so that the blues vary as much as photographs' do.
_DEEPER = np.array([-1.2, -0.92, -0.6])
_CYAN = np.array([-0.5, 0.08, 0.08])


class Rendition(NamedTuple):
    key_stops: float
    """By which the picture's mean is brighter than usual."""
    highlight_stops: float
    """And its highlights."""
    blue_stops: tuple[float, ...]
    """By which each channel of clear sky is."""


def rendition(scene: Scene, state: FrameState) -> Rendition:
    """Clean air comes out deep, most of all at right angles to the sun; noon comes out bright and cyan."""
    sun_deg = elevation_deg(state.sun.direction)
    clarity = math.tanh(math.log(_USUAL_DEPTH / max(aerosol_depth(scene.sky, state.video_s), 1e-3)) / _DEPTH_SPREAD)
    noon = 2 * ease(*_HIGH_SUN_DEG, sun_deg) - 1
    aside = 1 - 2 * float(np.dot(state.sun.direction, state.camera.forward)) ** 2
    deeper = 0.27 + 0.36 * clarity + 0.15 * aside - 0.2 * noon
    cyan = 0.25 + 0.35 * noon - 0.35 * aside + 0.1 * clarity
    aloft = ease(*_ALOFT_M, state.camera.position_m[2])
    deeper, cyan = deeper - 0.1 * aloft, cyan - 0.15 * aloft
    day = ease(*_DAY_DEG, sun_deg)
    key = 0.12 + 0.28 * noon - 0.14 * clarity
    # From above, most cloud is thinner and duller than the few tall tops, which may come nearer to white.
    highlights = _HIGHLIGHTS_KEYED * key + 0.45 * aloft
    return Rendition(day * (key + 0.4 * aloft), day * highlights, tuple(day * (deeper * _DEEPER + cyan * _CYAN)))
