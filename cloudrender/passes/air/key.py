"""Which of sun and moon casts the shadows."""

import math
from dataclasses import dataclass

from cloudrender.timeline.state import Body, FrameState, Vec3

MOON_COLOUR = (1.08, 1.0, 0.86)
"""Against sunlight: the moon's soil is brownish."""
_HANDOVER_DEG = -7.0  # below this the sun lights no cloud within sight
_SUN_FADE_DEG, _MOON_FADE_DEG = 1.0, 2.0


@dataclass(frozen=True)
class Key:
    body: Body
    weight: float
    """Falls to 0 on either side of the handover, so that the change of direction is not seen."""


def elevation_deg(direction: Vec3) -> float:
    return math.degrees(math.atan2(direction[2], math.hypot(direction[0], direction[1])))


def ease(start: float, end: float, value: float) -> float:
    """0 at `start`, 1 at `end`, smooth between."""
    share = min(max((value - start) / (end - start), 0.0), 1.0)
    return share * share * (3 - 2 * share)


def key_of(state: FrameState) -> Key:
    above_deg = elevation_deg(state.sun.direction) - _HANDOVER_DEG if state.sun.illuminance_lx > 0 else -90.0
    if above_deg >= 0 or state.moon is None:
        return Key(state.sun, ease(0, _SUN_FADE_DEG, above_deg))
    return Key(state.moon, ease(0, _MOON_FADE_DEG, -above_deg))
