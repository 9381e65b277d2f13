"""Reads an EnergyPlus weather file: a typical year, hour by hour."""

import csv
import math
from datetime import UTC, datetime, timedelta

from cloudrender.weather import estimate
from cloudrender.weather.conditions import Conditions, Record
from cloudrender.weather.notes import Notes

_HEAD_LINES = 8
# Each figure's column, and the value from which it counts as missing.
_COLUMNS = {
    "air_c": (6, 99.9),
    "dew_point_c": (7, 99.9),
    "infrared_w_per_m2": (12, 9999),
    "wind_from_deg": (20, 999),
    "wind_m_per_s": (21, 999),
    "tenths": (22, 99),
    "opaque_tenths": (23, 99),
    "visibility_km": (24, 777.7),
    "ceiling_m": (25, 22_000),
    "rain_mm": (33, 999),
}
_OBSERVED, _CODES = 26, 27
_STEFAN_BOLTZMANN = 5.670e-8
_CIRRUS_M = 8500


def read_year(text: str, notes: Notes) -> Record:
    rows = [
        next(csv.reader([line.replace("\r", "")[:2000]]), []) for line in text.split("\n" if "\n" in text else "\r")
    ]
    try:
        latitude, longitude, zone_h = map(float, rows[0][-4:-1])
        if not (abs(latitude) <= 90 and abs(longitude) <= 180 and abs(zone_h) <= 14):
            raise ValueError
    except ValueError:
        raise ValueError("line 1: LOCATION must end in latitude, longitude, time zone and elevation") from None
    reports = []
    for line, row in enumerate(rows[_HEAD_LINES:], _HEAD_LINES + 1):
        try:
            if any(row):
                month, day, hour = map(int, row[1:4])
                # A common year, but for its own 29 February.
                instant = datetime(2004 if (month, day) == (2, 29) else 2001, month, day, tzinfo=UTC)
                reports.append((instant + timedelta(hours=hour - zone_h), _conditions(row)))
        except (ValueError, IndexError, OverflowError):
            notes.unread(line, "is not an hour's figures with a sky cover or infrared radiation")
    if not reports:
        raise ValueError(f"has no hour that can be read{notes.first_unread}")
    return Record(reports, "typical year", (latitude, longitude))


def _conditions(row: list[str]) -> Conditions:
    given = {name: float(row[column]) for name, (column, _) in _COLUMNS.items() if column < len(row) and row[column]}
    known = {name: value for name, value in given.items() if -100 < value < _COLUMNS[name][1]}
    if len(row) <= _CODES:
        raise ValueError
    spread_k = known["air_c"] - known["dew_point_c"] if known.keys() >= {"air_c", "dew_point_c"} else None
    cover = min(known["tenths"] / 10, 1) if "tenths" in known else _cover_by_infrared(known)
    opaque = min(known.get("opaque_tenths", 10) / 10, cover)
    # One digit each for thunder, rain, drizzle, snow and snow showers; 9 is none.
    thunder, rain, drizzle, snow, flurries = (code != "9" for code in row[_CODES].strip("'").zfill(9)[:5])
    rain_mm = known.get("rain_mm", 0)
    fall = estimate.Fall(estimate.heaviness(rain_mm))
    if row[_OBSERVED].strip() == "0":
        wet = fall.rain or 0.35 * rain or 0.1 * drizzle
        fall = estimate.Fall(0 if snow or flurries else wet, 0.35 * (snow or flurries), flurries, thunder)
    base_m = max(known.get("ceiling_m", estimate.condensation_level_m(spread_k)), 30)
    decks = [estimate.deck_at(base_m, opaque, fall)] if opaque > 0 else []
    if cover > opaque:
        decks.append(estimate.deck_at(_CIRRUS_M, (cover - opaque) / (1 - opaque), fall))
    visibility_m = 1000 * known.get("visibility_km", 0) or estimate.clear_day_visibility_m(spread_k)
    if visibility_m < estimate.LEAST_HAZE_VISIBILITY_M and not fall.rain + fall.snow:
        decks.insert(0, estimate.fog(visibility_m, 100 if opaque == 1 else None))
    wind = min(abs(known.get("wind_m_per_s", 4)), 150), known.get("wind_from_deg") or 270
    return Conditions(estimate.with_fall(decks, fall), *wind, max(visibility_m, 3000))


def _cover_by_infrared(known: dict[str, float]) -> float:
    """Clouds warm the sky. This inverts Clark and Allen's emissivity (1978), by which such files give the radiation."""
    if not known.keys() >= {"air_c", "dew_point_c", "infrared_w_per_m2"}:
        raise ValueError
    clear = 0.787 + 0.764 * math.log((known["dew_point_c"] + 273.15) / 273)
    gain = known["infrared_w_per_m2"] / (_STEFAN_BOLTZMANN * (known["air_c"] + 273.15) ** 4) / clear
    return min(range(11), key=lambda n: abs(1 + 0.0224 * n - 0.0035 * n**2 + 0.00028 * n**3 - gain)) / 10
