"""Spreads a sudden turn over the time around it, from the headings alone, so that no frame depends on another."""

from collections.abc import Callable
from itertools import accumulate, pairwise
from math import cos, floor, radians, remainder

from cloudrender.timeline.vectors import direction, dot

_FASTEST_DEG_PER_S = 180
_STEPS_PER_S = 48
_REACH_STEPS = _STEPS_PER_S * 180 // _FASTEST_DEG_PER_S  # as far as half a turn is felt
_CUT_DEG = 5  # a view that leaps this far in one step has been cut, not turned


def lag_of_slowed_turn_deg(aim_deg: Callable[[float], tuple[float, float]], video_s: float) -> float:
    """What to add to the heading, from -180 to 180; exactly 0 where it turns slowly or steadily.

    `aim_deg` gives heading and pitch at a video time. Of all headings that keep to the fastest rate, one lies closest
    below the true one and one closest above it. Their mean spreads a sudden half turn over a second each side of it.
    """
    step, share = floor(video_s * _STEPS_PER_S), video_s * _STEPS_PER_S % 1
    aims = [aim_deg(each / _STEPS_PER_S) for each in range(step - _REACH_STEPS, step + _REACH_STEPS + 2)]
    if any(dot(a, b) < cos(radians(_CUT_DEG)) for a, b in pairwise(direction(*aim) for aim in aims)):
        return 0.0
    wrapped = [heading for heading, _ in aims]
    headings = list(accumulate((remainder(b - a, 360) for a, b in pairwise(wrapped)), initial=wrapped[0]))

    def slowed_deg(middle: int) -> float:
        near = range(middle - _REACH_STEPS, middle + _REACH_STEPS + 1)
        slack = [(headings[each], abs(each - middle) * _FASTEST_DEG_PER_S / _STEPS_PER_S) for each in near]
        return (min(at + room for at, room in slack) + max(at - room for at, room in slack)) / 2

    before, after = slowed_deg(_REACH_STEPS), slowed_deg(_REACH_STEPS + 1)
    if max(abs(before - headings[_REACH_STEPS]), abs(after - headings[_REACH_STEPS + 1])) < 1e-6:
        return 0.0
    return remainder(before + share * (after - before) - aim_deg(video_s)[0], 360)
