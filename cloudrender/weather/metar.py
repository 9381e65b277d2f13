"""Reads METAR reports, with python-metar."""

import re
import warnings
from dataclasses import replace
from datetime import UTC, datetime, timedelta
from typing import Any

from metar.Metar import Metar

from cloudrender.weather import estimate
from cloudrender.weather.bulletins import Sent, reports_in
from cloudrender.weather.conditions import Conditions, Deck, Record
from cloudrender.weather.notes import Notes
from cloudrender.weather.oktas import OKTAS, coverages

# From the pressure on, nothing tells of the sky as it is: trends foretell it, and recent weather is over.
_AFTER_THE_PRESENT = re.compile(r" (?:[QA][\d/]{4}|QNH\w+|RMK|TEMPO|BECMG|NOSIG|INTER|PROB\d\d|FM\d{4,6}|\$)(?: .*)?$")
_TEMPERATURES = re.compile(r"( (?:M?\d\d|//)/(?:M?\d\d|//)?) .*$")
_MISSING = re.compile(r"[/M]+|R\d\d[LCR]?/.*|[/M]+(KT|SM|MPS)")
_HEAVINESS = {"-": 0.2, "": 0.45, "+": 0.9}
_GOOD_VISIBILITY_M = 9999  # from here on a report means "at least"
_FIRST_GUESS = Conditions((), 3, 270, 45e3)
_EXAMPLE = "EDDM 121450Z 27012KT 9999 BKN035 18/09 Q1015"


def read_reports(text: str, station: str | None, notes: Notes) -> Record:
    sent = list(reports_in(text))
    stations = list(dict.fromkeys(report.station for report in sent if report.station))
    if not stations:
        where = f"line {sent[0].line}, {sent[0].text[:60]!r}, is no METAR report" if sent else "holds no METAR report"
        raise ValueError(f"{where}; one begins with its station and its time, as in {_EXAMPLE}")
    chosen = station.upper() if station else stations[0]
    if chosen not in stations:
        raise ValueError(f"has no report from {chosen}; give weather.station as one of {', '.join(stations[:20])}")
    if station is None and len(stations) > 1:
        notes.remark(f"using {chosen}; give weather.station for another of {', '.join(stations[:20])}")
    is_dated = all(report.stamp for report in sent if report.station == chosen)
    reports: list[tuple[datetime, Conditions]] = []
    for report in sent:
        if report.station is None:
            notes.unread(report.line, f"{report.text[:60]!r} is no METAR report")
        elif report.station == chosen and (instant := _instant(report, is_dated, notes)):
            conditions = _decoded(report, reports[-1][1] if reports else None, notes)
            reports += [(instant, conditions)] if conditions else []
    if not reports:
        raise ValueError(f"no report from {chosen} tells of the weather{notes.first_unread}")
    return Record(reports, "whole" if is_dated else "day of the month", _place(chosen))


def _instant(report: Sent, is_dated: bool, notes: Notes) -> datetime | None:
    day, hour, minute = report.clock
    if not (1 <= day <= 31 and hour <= 24 and minute < 60):
        notes.unread(report.line, f"{report.text.split()[1]} is no day and time")
        return None
    if is_dated and report.stamp:
        return report.stamp
    return datetime(2001, 1, day, tzinfo=UTC) + timedelta(hours=hour, minutes=minute)


def _decoded(report: Sent, before: Conditions | None, notes: Notes) -> Conditions | None:
    """What a report leaves out stays as it was."""
    station, _, *groups = _TEMPERATURES.sub(r"\1", _AFTER_THE_PRESENT.sub("", report.text)).split()
    if not groups or "NIL" in groups:
        return None
    with warnings.catch_warnings(record=True) as complaints:
        warnings.simplefilter("always")
        parsed: Any = Metar(f"{station} 010000Z {' '.join(groups)}", month=1, year=2001, strict=False)
    if unread := [group for group in parsed._unparsed_groups if not _MISSING.fullmatch(group)]:
        notes.unread(report.line, f"{' '.join(unread)!r} is no group of a METAR report")
    elif complaints and parsed.decode_completed:
        notes.unread(report.line, f"a value in {report.text[:80]!r} is out of range")
        return None
    earlier = before or _FIRST_GUESS
    spread_k = parsed.temp.value("C") - parsed.dewpt.value("C") if parsed.temp and parsed.dewpt else None
    is_seen = parsed.vis is not None and "////" not in groups
    visibility_m = parsed.vis.value("M") if is_seen else earlier.visibility_m
    if is_seen and visibility_m >= _GOOD_VISIBILITY_M and (visibility_m < 16_100 or "CAVOK" in groups):
        visibility_m = max(estimate.clear_day_visibility_m(spread_k), visibility_m)
    fall = _fall(parsed.weather)
    decks = _decks(parsed, fall, visibility_m, spread_k)
    if not decks and "CAVOK" not in groups and all(amount == "///" for amount, *_ in parsed.sky):
        decks = earlier.decks
        if before is None:
            notes.remark(f"line {report.line} says nothing of the clouds, so the sky is clear")
    # Fog, rain and snow are drawn, and take their own share of the view.
    is_shared = any(deck.type == "fog" or deck.rain + deck.snow for deck in decks)
    return Conditions(
        decks,
        parsed.wind_speed.value("MPS") if parsed.wind_speed else earlier.wind_m_per_s,
        parsed.wind_dir.value() if parsed.wind_dir and parsed.wind_dir.value() else earlier.wind_from_deg,
        max(visibility_m, 8000 if is_shared else estimate.LEAST_HAZE_VISIBILITY_M),
    )


def _fall(weather: list[tuple[str | None, ...]]) -> estimate.Fall:
    fall = estimate.Fall()
    for strength, manner, falling, *_ in ([part or "" for part in group] for group in weather):
        heaviness = _HEAVINESS.get(strength, _HEAVINESS[""])
        if manner not in ("BL", "DR"):  # which the wind has raised from the ground
            rain = heaviness if re.search("RA|GR|GS|PL|UP", falling) or (manner == "SH" and not falling) else 0
            rain = max(rain, 0.3 * heaviness * ("DZ" in falling))
            snow = heaviness if re.search("SN|SG", falling) else 0
            fall = replace(fall, rain=max(fall.rain, rain), snow=max(fall.snow, snow))
        fall = replace(
            fall, is_showery=fall.is_showery or "SH" in manner, has_thunder=fall.has_thunder or "TS" in manner
        )
    return fall


def _decks(parsed: Any, fall: estimate.Fall, visibility_m: float, spread_k: float | None) -> tuple[Deck, ...]:
    layers, hidden_above_m = [], None
    for amount, height, kind in parsed.sky:
        convection = kind if kind in ("CB", "TCU") else None
        if amount == "VV":
            hidden_above_m = max(height.value("M") if height else 0, 30)
        elif amount in OKTAS or (amount == "///" and (convection or height)):
            base_m = height.value("M") if height else estimate.condensation_level_m(spread_k)
            layers.append((amount if amount in OKTAS else "FEW", base_m, convection))
    shares = coverages([amount for amount, *_ in layers])
    decks = [
        estimate.deck_at(base_m, share, fall, kind) for (_, base_m, kind), share in zip(layers, shares, strict=True)
    ]
    if hidden_above_m:
        decks.append(estimate.deck_at(hidden_above_m, 1, fall))
    is_foggy = any(group[3] == "FG" and group[0] != "VC" and group[1] in (None, "FZ") for group in parsed.weather)
    if is_foggy and visibility_m < estimate.LEAST_HAZE_VISIBILITY_M:
        decks.insert(0, estimate.fog(visibility_m, hidden_above_m and hidden_above_m + 60))
    return estimate.with_fall(decks, fall)


def _place(station: str) -> tuple[float, float] | None:
    from metar.Station import stations

    if station not in stations:
        return None
    position = stations[station].position
    angles = [
        re.fullmatch(r"(\d+)-(\d+)(?:-\d+)?([NSEW])", str(text)) for text in (position.latitude, position.longitude)
    ]
    degrees = [(int(angle[1]) + int(angle[2]) / 60) * (-1 if angle[3] in "SW" else 1) for angle in angles if angle]
    is_valid = len(degrees) == 2 and abs(degrees[0]) <= 90 and abs(degrees[1]) <= 180
    return (round(degrees[0], 3), round(degrees[1], 3)) if is_valid else None
