"""The sun, the moon and the stars, seen from the scene's place. Directions are geometric: no refraction."""

from datetime import UTC, datetime, timedelta
from math import acos, cos, degrees, hypot, radians, sin, sqrt

import ephem

from cloudrender.scene.model import Scene
from cloudrender.scene.sections.moon import Moon
from cloudrender.scene.sections.sun import Sun
from cloudrender.timeline.state import Body, MoonBody, Vec3
from cloudrender.timeline.vectors import bearing_deg, combine, direction, dot

SUN_AT_1_AU_LX = 131_000.0
_FULL_MOON_TO_SUN = 10 ** (-0.4 * (26.74 - 12.73))  # from their visual magnitudes
_MEAN_MOON_DISTANCE_AU = 384_400 / 149_597_870.7
_EPHEM_EPOCH = datetime(1899, 12, 31, 12, tzinfo=UTC)


class Heavens:
    """The sky over a scene's location, `world_s` after `start`."""

    def __init__(self, scene: Scene, start: datetime, world_s: float) -> None:
        self._scene = scene
        self._observer = ephem.Observer()
        self._observer.lat = radians(scene.location.latitude)
        self._observer.lon = radians(scene.location.longitude)
        self._observer.pressure = 0
        self._observer.date = (start - _EPHEM_EPOCH) / timedelta(days=1) + world_s / 86_400

    def equatorial_from_local(self) -> tuple[Vec3, Vec3, Vec3]:
        latitude, sidereal = self._scene.location.latitude, float(self._observer.sidereal_time())
        meridian, east = direction(180, 90 - latitude), (1.0, 0.0, 0.0)
        return (
            combine(cos(sidereal), meridian, -sin(sidereal), east),
            combine(sin(sidereal), meridian, cos(sidereal), east),
            direction(0, latitude),
        )

    def sun(self, video_s: float) -> Body:
        settings, real = self._scene.sun, ephem.Sun(self._observer)
        real_lx = SUN_AT_1_AU_LX / real.earth_distance**2
        return Body(
            direction=_placed(settings, degrees(real.az), degrees(real.alt), video_s),
            illuminance_lx=settings.illuminance.at(video_s) if settings.illuminance else real_lx,
            angular_radius_rad=float(real.radius),
        )

    def moon(self, sun: Body, video_s: float) -> MoonBody | None:
        settings = self._scene.moon
        if not settings.enabled or self._scene.sky.model == "uniform":
            return None
        real = ephem.Moon(self._observer)
        toward = _placed(settings, degrees(real.az), degrees(real.alt), video_s)
        lit_from = _lit_from(toward, sun.direction, settings.phase.at(video_s)) if settings.phase else sun.direction
        phase_angle_deg = degrees(acos(max(-1.0, min(1.0, -dot(toward, lit_from)))))
        dimming = 10 ** (-0.4 * (0.026 * phase_angle_deg + 4e-9 * phase_angle_deg**4))  # Allen's lunar phase law
        real_lx = sun.illuminance_lx * _FULL_MOON_TO_SUN * dimming * (_MEAN_MOON_DISTANCE_AU / real.earth_distance) ** 2
        return MoonBody(
            direction=toward,
            illuminance_lx=settings.illuminance.at(video_s) if settings.illuminance else real_lx,
            angular_radius_rad=float(real.radius),
            lit_from=lit_from,
        )


def _placed(settings: Sun | Moon, azimuth_deg: float, elevation_deg: float, video_s: float) -> Vec3:
    return direction(
        settings.azimuth.at(video_s) if settings.azimuth else azimuth_deg,
        settings.elevation.at(video_s) if settings.elevation else elevation_deg,
    )


def _lit_from(moon: Vec3, sun: Vec3, lit_fraction: float) -> Vec3:
    """The light that shows this much of the disc, with the bright limb toward the sun."""
    sideways = combine(1, sun, -dot(sun, moon), moon)
    if hypot(*sideways) < 1e-6:
        sideways = direction(bearing_deg(moon)[0] + 90, 0)
    along = 1 - 2 * lit_fraction
    return combine(along, moon, sqrt(1 - along * along) / hypot(*sideways), sideways)
