"""How far the wind has carried the clouds."""

from itertools import pairwise
from math import ceil, cos, radians, sin

from cloudrender.scene.model import Scene
from cloudrender.scene.sections.wind import Wind
from cloudrender.timeline.clock import world_speed
from cloudrender.timeline.integrate import integral

_MAX_TURN_PER_STEP_DEG = 30


def velocity_m_per_s(scene: Scene, wind: Wind | None, video_s: float) -> tuple[float, float]:
    """East and north. `wind` is a layer's own, or None for the scene's."""
    wind = wind or scene.wind
    speed, bearing = wind.speed.at(video_s), radians(wind.from_.at(video_s))
    return -speed * sin(bearing), -speed * cos(bearing)


def drift_m(scene: Scene, wind: Wind | None, video_s: float) -> tuple[float, float]:
    """East and north since the clip's start."""
    wind = wind or scene.wind
    clock, speed, source = world_speed(scene), wind.speed, wind.from_

    def velocity(at_s: float) -> complex:
        return clock.at(at_s) * complex(*velocity_m_per_s(scene, wind, at_s))

    corners = [*clock.times_s, *speed.times_s, *source.times_s]
    for (start_s, before), (end_s, after) in pairwise(zip(source.times_s, source.values, strict=True)):
        steps = ceil(abs(after - before) / _MAX_TURN_PER_STEP_DEG)
        corners += [start_s + (end_s - start_s) * step / steps for step in range(1, steps)]
    drift = integral(velocity, corners, video_s)
    return drift.real, drift.imag
