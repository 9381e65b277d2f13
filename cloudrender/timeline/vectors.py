"""Three-component arithmetic in (east, north, up)."""

from math import atan2, cos, degrees, hypot, radians, sin

from cloudrender.timeline.state import Vec3


def direction(azimuth_deg: float, elevation_deg: float) -> Vec3:
    azimuth, elevation = radians(azimuth_deg), radians(elevation_deg)
    return (sin(azimuth) * cos(elevation), cos(azimuth) * cos(elevation), sin(elevation))


def bearing_deg(vector: Vec3) -> tuple[float, float]:
    """Azimuth and elevation."""
    east, north, up = vector
    return degrees(atan2(east, north)), degrees(atan2(up, hypot(east, north)))


def combine(a: float, u: Vec3, b: float, v: Vec3) -> Vec3:
    """a u + b v."""
    return (a * u[0] + b * v[0], a * u[1] + b * v[1], a * u[2] + b * v[2])


def dot(u: Vec3, v: Vec3) -> float:
    return u[0] * v[0] + u[1] * v[1] + u[2] * v[2]
