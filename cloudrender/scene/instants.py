"""The instants at which a clip starts and ends: what `time` says, at the scene's `location`."""

from contextlib import suppress
from dataclasses import replace
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from functools import lru_cache
from math import radians
from zoneinfo import ZoneInfo

from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.location import Location
from cloudrender.scene.sections.time import Time
from cloudrender.scene.spelling.moments import Moment

_DEFAULT_SOLAR_HOUR = 15.5  # the sun is well up, and to the side of a camera that faces north
_PACIFIC_DEG, _ANTARCTIC_DEG = 120, -60  # elsewhere no zone is half a day off the sun, and the slow look-up is spared
_EVENT_ELEVATION_DEG = {"dawn": -6, "sunrise": 0, "sunset": 0, "dusk": -6}


@lru_cache(maxsize=16)
def clip_instants(settings: Time, location: Location) -> tuple[datetime, datetime | None]:
    """The start and, if given, the end, in UTC, so that a change of the clocks between them does not count."""
    first = settings.start or Moment()
    first = replace(first, day=first.day or date(2026, 6 if location.latitude >= 0 else 12, 21))
    start = _instant("start", first, settings.zone, location)
    if settings.end is None:
        return start, None
    zone = settings.zone or (first.zone if isinstance(first.zone, ZoneInfo) or not settings.end.event else None)
    last = replace(settings.end, day=settings.end.day or first.day)
    if last.day and not settings.end.day:
        with suppress(KeyProblem):  # a start written in another zone may fall on the eve of its own date here
            if (early := _instant("end", replace(last, day=last.day - timedelta(days=1)), zone, location)) > start:
                return start, early
    end = _instant("end", last, zone, location)
    if end <= start and last.day and not settings.end.day:
        end = _instant("end", replace(last, day=last.day + timedelta(days=1)), zone, location)
    if end < start:
        raise KeyProblem("end", "is before the start; to run backward, give a negative speed")
    return start, end


def _instant(key: str, moment: Moment, zone: tzinfo | None, location: Location) -> datetime:
    assert moment.day is not None
    try:
        if moment.clock is not None:
            wall = datetime.combine(moment.day, moment.clock, moment.zone or zone or _zone_at(location))
            return _from_wall_clock(wall, moment.abbreviation)
        solar_midnight = _solar_midnight(moment.day, moment.zone or zone, location)
        if moment.event:
            return _sun_event(moment.event, solar_midnight, location) + timedelta(seconds=moment.after_event_s)
        return solar_midnight + timedelta(hours=_DEFAULT_SOLAR_HOUR)
    except ValueError as error:
        raise KeyProblem(key, str(error)) from None


def _solar_midnight(day: date, zone: tzinfo | None, location: Location) -> datetime:
    """The one before that date's noon. Where a zone lies across the date line, its calendar is a day off the sun's."""
    midnight = datetime.combine(day, time(), UTC) - timedelta(hours=location.longitude / 15)
    if zone is None and (abs(location.longitude) > _PACIFIC_DEG or location.latitude < _ANTARCTIC_DEG):
        with suppress(ValueError):
            zone = _zone_at(location)
    return midnight + (day - (midnight + timedelta(hours=12)).astimezone(zone).date()) if zone else midnight


def _zone_at(location: Location) -> tzinfo:
    import tzfpy

    try:
        return ZoneInfo(tzfpy.get_tz(location.longitude, location.latitude))
    except (KeyError, ValueError):
        raise ValueError("no time zone is known for this location; give time.zone") from None


def _from_wall_clock(wall: datetime, abbreviation: str | None) -> datetime:
    readings = [wall.replace(fold=0), wall.replace(fold=1)]
    if abbreviation:
        readings = [reading for reading in readings if reading.tzname() == abbreviation.upper()]
        if not readings:
            raise ValueError(
                f"{wall.tzinfo} is on {wall.tzname()} then, not {abbreviation}; "
                "give an offset such as +02:00, or a name such as Europe/Zurich"
            )
    early, late = readings[0].astimezone(UTC), readings[-1].astimezone(UTC)
    if early > late:
        raise ValueError(f"there is no {wall:%H:%M} on {wall.date()} in {wall.tzinfo}: the clocks go forward over it")
    if early < late:
        choices = " or ".join(reading.isoformat() for reading in readings)
        raise ValueError(f"{wall:%H:%M} comes twice in {wall.tzinfo} as the clocks go back; write {choices}")
    return early


def _sun_event(event: str, solar_midnight: datetime, location: Location) -> datetime:
    import ephem

    observer, sun = ephem.Observer(), ephem.Sun()
    observer.lat, observer.lon, observer.pressure = radians(location.latitude), radians(location.longitude), 0
    observer.date = solar_midnight.replace(tzinfo=None)
    observer.date = found = observer.next_transit(sun)
    if event in _EVENT_ELEVATION_DEG:
        observer.horizon = radians(_EVENT_ELEVATION_DEG[event])
        search = observer.previous_rising if event in ("dawn", "sunrise") else observer.next_setting
        try:
            found = search(sun, use_center=True)
        except ephem.CircumpolarError as error:
            cause = "high (polar day)" if isinstance(error, ephem.AlwaysUpError) else "low (polar night)"
            raise ValueError(f"there is no {event} here on that day: the sun stays too {cause}; give a time") from None
    instant: datetime = found.datetime()
    return instant.replace(tzinfo=UTC, microsecond=0)
