"""Dates, times of day and time zones, before a place makes an instant of them."""

import re
import warnings
from dataclasses import dataclass
from datetime import UTC, date, datetime, time, timedelta, timezone, tzinfo
from zoneinfo import ZoneInfo, available_timezones

from cloudrender.scene import limits
from cloudrender.scene.problems import closest, shown
from cloudrender.scene.spelling.units import TIME

_EXAMPLE = "write it like 2026-06-21 18:30, 2026-06-21T18:30+02:00, 18:30 or sunset - 20 min"
_EVENT = re.compile(r"(.*?)[ ,]*\b(dawn|sunrise|solar noon|sunset|dusk)(?: ?([-+] ?\d.*))?", re.IGNORECASE)
_CLOCK_ALONE = re.compile(r"T?\d\d?(h(\d\d)?|(:\d\d){0,2}([.,]\d+)? ?([ap]\.?m\.?)?)", re.IGNORECASE)
_OFFSET = r"(?:UTC|GMT)? ?([-+])(\d\d?)(?::?([0-5]\d))?"
_ZONE_AFTER_TIME = re.compile(
    rf"(.*?\d(?::\d\d(?:[.,]\d+)?|T\d{{4,6}}| ?[ap]m)|.*\d(?= [A-Za-z_]+/))"
    rf"(?: ?({_OFFSET}|Z|UTC|GMT)| (?![ap]m)([A-Z]{{3,5}}))?"
    r"(?: ?[\[( ]([A-Za-z_]+/[\w/+-]+)[\])]?)?",
    re.IGNORECASE,
)


@dataclass(frozen=True)
class Moment:
    day: date | None = None
    clock: time | None = None
    zone: tzinfo | None = None
    abbreviation: str | None = None
    """Such as CEST. These are not unique, so it counts only if the place's own zone goes by it."""
    event: str | None = None
    """Of the sun, in place of `clock`."""
    after_event_s: float = 0.0


def read_moment(written: object) -> Moment:
    moment = _moment(written)
    if moment.day and not limits.FIRST_YEAR <= moment.day.year <= limits.LAST_YEAR:
        raise ValueError(f"the year must be from {limits.FIRST_YEAR} to {limits.LAST_YEAR}, not {moment.day.year}")
    return moment


def _moment(written: object) -> Moment:
    if isinstance(written, Moment):
        return written
    if isinstance(written, datetime):
        zone = None if (offset := written.utcoffset()) is None else timezone(offset)
        return Moment(written.date(), written.time(), zone)
    if not isinstance(written, str | date | time) or len(str(written)) > 100:
        raise ValueError(f"expected a date or a time of day, not {shown(written)}; {_EXAMPLE}")
    text = " ".join(str(written).replace("−", "-").split())
    if event := _EVENT.fullmatch(text):
        day, clock = _day_and_clock(event[1]) if event[1] else (None, None)
        after_s = TIME.read(event[3]) if event[3] else 0.0
        if clock or abs(after_s) > 86_400:
            raise ValueError(f"{shown(text)}: give {event[2]} with a date only, and at most a day before or after it")
        return Moment(day, event=event[2].lower(), after_event_s=after_s)
    if not (parts := _ZONE_AFTER_TIME.fullmatch(text)):
        return Moment(*_day_and_clock(text))
    zone_name = parts[2] or parts[7]
    return Moment(*_day_and_clock(parts[1]), read_zone(zone_name) if zone_name else None, parts[6])


def _day_and_clock(text: str) -> tuple[date | None, time | None]:
    if midnight := re.fullmatch(r"(?:(.*)[ T])?24:00(?::00)?", text):
        day = _day_and_clock(midnight[1])[0] if midnight[1] else None
        return (day + timedelta(days=1) if day and day < date.max else day), time()
    text = re.sub(r"^(\d{4}):(\d\d):(\d\d)", r"\1-\2-\3", text)  # as cameras write it in EXIF
    if re.fullmatch(r"\d{4}-\d\d-\d\d[ T]\d\d:[\d:.]+", text):
        try:
            instant = datetime.fromisoformat(text)
        except ValueError as error:
            raise ValueError(f"there is no such time as {shown(text)}: {error}") from None
        return instant.date(), instant.time()
    return _freely_written(re.sub(r"(?i)\bmidnight\b", "00:00", re.sub(r"(?i)\b(noon|midday)\b", "12:00", text)))


def _freely_written(text: str) -> tuple[date | None, time | None]:
    from dateutil import parser

    year_first, dotted = bool(re.match(r"\d{4}", text)), bool(re.search(r"\d\.\d\d?\.\d{4}", text))
    # What the text leaves out shows as a difference between two readings with different defaults.
    readings = ((datetime(2000, 1, 1, 0), dotted), (datetime(2004, 3, 3, 1), not year_first))
    try:
        with warnings.catch_warnings(action="error"):
            first, second = (parser.parse(text, default=rest, dayfirst=day_first) for rest, day_first in readings)
    except (ValueError, ArithmeticError, Warning) as error:
        cause = (
            "there is no such date or time as" if "range" in str(error) or "must be" in str(error) else "cannot read"
        )
        raise ValueError(f"{cause} {shown(text)}; {_EXAMPLE}") from None
    clock = first.time() if first.time() == second.time() else None
    if first.tzinfo:
        raise ValueError(f"cannot read the time zone in {shown(text)}; put it last, as +02:00 or Europe/Zurich")
    if clock and _CLOCK_ALONE.fullmatch(text):
        return None, clock
    if first.year == second.year and (first.month, first.day) == (second.day, second.month) != (first.day, first.month):
        raise ValueError(f"{shown(text)} could mean {first.date()} or {second.date()}; write one of those")
    if first.date() != second.date() or str(first.year) not in text:
        raise ValueError(f"{shown(text)} needs a day, a month and a year of four digits; {_EXAMPLE}")
    return first.date(), clock


def read_zone(written: object) -> tzinfo:
    if isinstance(written, tzinfo):
        return written
    text = f"{written:+}" if type(written) is int else str(written).strip()[:100]
    if text.upper() in ("Z", "UTC", "GMT"):
        return UTC
    if (offset := re.fullmatch(_OFFSET, text, re.IGNORECASE)) and int(offset[2]) <= 14:
        return timezone(int(f"{offset[1]}1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0)))
    if re.fullmatch(r"[A-Z][a-z]+(/[A-Za-z][\w+-]*)+", text):
        try:
            return ZoneInfo(text)
        except (KeyError, ValueError, OSError):
            pass  # the slow search below forgives letter case, or finds advice
    names = {name.lower(): name for name in sorted(available_timezones()) if "/" in name}
    if name := names.get(text.lower().replace(" ", "_")):
        return ZoneInfo(name)
    meant = closest(text, names.values())
    remedy = f"did you mean {meant!r}?" if meant else "give a name such as Europe/Zurich, or an offset such as +02:00"
    raise ValueError(f"unknown time zone {shown(written)}; {remedy}")
