"""Reads a saved JSON reply of Open-Meteo's forecast or archive."""

import json
import math
from collections.abc import Mapping
from datetime import UTC, datetime, timedelta, timezone
from typing import Any

from cloudrender.weather import estimate
from cloudrender.weather.conditions import Conditions, Record

_BLOCKS = ("hourly", "minutely_15", "current")
_TO_METRIC = {"km/h": 1 / 3.6, "mp/h": 0.44704, "mph": 0.44704, "kn": 0.51444, "ft": 0.3048, "inch": 25.4, "cm": 10}
_PLAIN_UNITS = ("%", "°", "°C", "m", "m/s", "mm", "wmo code")
_STOREYS_M = {"cloudcovermid": 4000, "cloudcoverhigh": 8500}
_SNOW_A_WATER = 7  # by depth, as Open-Meteo reckons it
_USED = (
    *("cloudcover", "cloudcoverlow", *_STOREYS_M, "windspeed10m", "winddirection10m", "visibility", "weathercode"),
    *("temperature2m", "dewpoint2m", "relativehumidity2m", "precipitation", "rain", "showers", "snowfall"),
)
_ASK = "ask for hourly=cloud_cover,cloud_cover_low,cloud_cover_mid,cloud_cover_high,wind_speed_10m,wind_direction_10m"


def read_reply(text: str) -> Record:
    try:
        reply = json.loads(text)
    except json.JSONDecodeError as error:
        raise ValueError(f"line {error.lineno}: the JSON is broken ({error.msg}); save the reply again") from None
    except RecursionError:
        raise ValueError("the JSON is nested too deeply to be an Open-Meteo reply") from None
    if isinstance(reply, list):
        if len(reply) != 1:
            raise ValueError(f"holds {len(reply)} places; ask Open-Meteo for one")
        reply = reply[0]
    if isinstance(reply, dict) and reply.get("error"):
        raise ValueError(f"is Open-Meteo's refusal: {str(reply.get('reason'))[:200]}")
    try:
        return _record(reply)
    except (AttributeError, KeyError, TypeError, IndexError, OverflowError) as error:
        raise ValueError(f"is not laid out as an Open-Meteo reply ({error!r:.100}); {_ASK}") from None


def _record(reply: Mapping[str, Any]) -> Record:
    block = next((name for name in _BLOCKS if any("cloud" in key for key in reply.get(name, ()))), None)
    if block is None:
        raise ValueError(f"has no cloud cover; {_ASK}")
    columns = {name: values if isinstance(values, list) else [values] for name, values in reply[block].items()}
    units, zone = reply.get(f"{block}_units", {}), timezone(timedelta(seconds=reply.get("utc_offset_seconds", 0)))
    hours = reply[block].get("interval", 900 if block == "minutely_15" else 3600) / 3600
    reports = []
    for index, when in enumerate(columns["time"]):
        row = {
            name.replace("_", ""): _metric(values[index], units.get(name, "km/h" if "speed" in name else "%"), name)
            for name, values in columns.items()
            if name.replace("_", "") in _USED and values[index] is not None
        }
        if any(name.startswith("cloudcover") for name in row):
            instant = datetime.fromisoformat(when) if isinstance(when, str) else datetime.fromtimestamp(when, UTC)
            reports.append((instant.replace(tzinfo=instant.tzinfo or zone).astimezone(UTC), _conditions(row, hours)))
    if not reports:
        raise ValueError("its cloud cover is null at every time; ask for other days")
    place = float(reply["latitude"]), float(reply["longitude"])
    return Record(reports, "whole", place if abs(place[0]) <= 90 and abs(place[1]) <= 180 else None)


def _metric(value: float, unit: str, name: str) -> float:
    if not isinstance(value, int | float) or not math.isfinite(value):
        raise ValueError(f"{name} holds {value!r:.40}, which is no number")
    if unit == "°F":
        return (value - 32) / 1.8
    if unit not in _TO_METRIC and unit not in _PLAIN_UNITS:
        raise ValueError(
            f"{name} is in {unit!r:.40}, which is no unit that Open-Meteo is known to send; ask for metric"
        )
    return value * _TO_METRIC.get(unit, 1)


def _conditions(row: Mapping[str, float], hours: float) -> Conditions:
    spread_k = None
    if "temperature2m" in row and "dewpoint2m" in row:
        spread_k = row["temperature2m"] - row["dewpoint2m"]
    elif "relativehumidity2m" in row:
        spread_k = estimate.dew_point_spread_k(row.get("temperature2m", 15), row["relativehumidity2m"])
    code, snow_mm = row.get("weathercode", 0), row.get("snowfall", 0) / _SNOW_A_WATER
    water_mm = row.get("precipitation", row.get("rain", 0) + row.get("showers", 0) + snow_mm)
    if "snowfall" not in row and (71 <= code <= 77 or code in (85, 86) or row.get("temperature2m", 15) < 0):
        snow_mm = water_mm
    rain, snow = estimate.heaviness((water_mm - snow_mm) / hours), estimate.heaviness(4 * snow_mm / hours)
    fall = estimate.Fall(rain, snow, is_showery=80 <= code <= 86 or row.get("showers", 0) > 0, has_thunder=code >= 95)
    bases_m = {"cloudcoverlow": estimate.condensation_level_m(spread_k), **_STOREYS_M}
    if not row.keys() & bases_m.keys():
        bases_m = {"cloudcover": bases_m["cloudcoverlow"]}
    decks = [
        estimate.deck_at(base_m, min(row[name] / 100, 1), fall)
        for name, base_m in bases_m.items()
        if row.get(name, 0) > 0
    ]
    visibility_m = row.get("visibility", 400 if code in (45, 48) else estimate.clear_day_visibility_m(spread_k))
    if visibility_m < estimate.LEAST_HAZE_VISIBILITY_M and not rain + snow:
        decks.insert(0, estimate.fog(visibility_m, 100))
    return Conditions(
        estimate.with_fall(decks, fall),
        min(max(row.get("windspeed10m", 4), 0), 150),
        row.get("winddirection10m", 270) % 360,
        min(max(visibility_m, 3000), 300e3),
    )
