"""Guesses what instruments do not report: the genus of a layer, its thickness, and how far one sees."""

import math
from collections.abc import Sequence
from dataclasses import dataclass, replace

from cloudrender.weather.conditions import Deck

_LOW_M, _MIDDLE_M, _HIGH_M = 300, 2200, 6000  # the bases at which the next storey begins
_BROKEN, _CLOSED = 0.55, 0.93
_THICKNESSES_M = {
    "stratus": 350,
    "stratocumulus": 700,
    "nimbostratus": 2800,
    "altocumulus": 460,
    "altostratus": 1500,
    "cirrus": 1500,
    "cirrostratus": 1500,
    "cumulonimbus": 9500,
}
_GIVE_RAIN = ("cumulonimbus", "nimbostratus", "cumulus", "altostratus", "stratocumulus", "stratus")
_LIFT_M_PER_K = 125  # Espy's rule: the height of the base for each degree between the air and its dew point
_KOSCHMIEDER = 3.0  # extinction times visibility, at the contrast of 5% that observers use
_FOG_PER_M = 0.025  # the type's own extinction
_SKY_SHOWS_DEPTH = 0.5
LEAST_HAZE_VISIBILITY_M = 1000


@dataclass(frozen=True)
class Fall:
    """Rain and snow from 0 to 1, as a scene gives them."""

    rain: float = 0
    snow: float = 0
    is_showery: bool = False
    has_thunder: bool = False

    @property
    def is_steady(self) -> bool:
        return self.rain + self.snow > 0.15 and not self.is_showery and not self.has_thunder


def heaviness(mm_per_h: float) -> float:
    """Extinction grows about as the rate to the power of two thirds; 25 mm an hour is a downpour."""
    return float(min(max(mm_per_h, 0) / 25, 1) ** 0.6)


def deck_at(base_m: float, coverage: float, fall: Fall, convection: str | None = None) -> Deck:
    """`convection` is an observer's CB or TCU."""
    if convection == "TCU":
        return Deck("cumulus", coverage, base_m, 3800, "congestus")
    if convection == "CB":
        genus = "cumulonimbus"
    elif base_m >= _HIGH_M:
        genus = "cirrostratus" if coverage > _CLOSED else "cirrus"
    elif base_m >= _MIDDLE_M:
        genus = "altostratus" if coverage > _CLOSED or (fall.is_steady and coverage > _BROKEN) else "altocumulus"
    elif coverage > _CLOSED and fall.is_steady:
        genus = "nimbostratus"
    elif base_m < _LOW_M:
        genus = "stratus"
    elif coverage > _BROKEN:
        genus = "stratocumulus"
    else:
        return Deck("cumulus", coverage, base_m, 2400 if fall.is_showery else 600 + 1800 * coverage)
    return Deck(genus, coverage, base_m, _THICKNESSES_M[genus])


def with_fall(decks: Sequence[Deck], fall: Fall) -> tuple[Deck, ...]:
    """It comes from the deck that is likeliest to give it. Thunder makes a storm of the thickest low one."""
    found = list(decks)
    low = [index for index, deck in enumerate(found) if deck.base_m < _HIGH_M and deck.type != "fog"]
    if fall.has_thunder and low and all(deck.type != "cumulonimbus" for deck in found):
        index = max(low, key=lambda index: (found[index].species == "congestus", -found[index].base_m))
        found[index] = deck_at(found[index].base_m, found[index].coverage, fall, "CB")
    givers = [index for index in low if found[index].type in _GIVE_RAIN]
    if givers:
        weights = [found[index].thickness_m * found[index].coverage for index in givers]
        index = givers[weights.index(max(weights))]
        found[index] = replace(found[index], rain=fall.rain, snow=fall.snow)
    # A storm rains, if not on the station.
    return tuple(
        replace(deck, rain=0.5) if deck.type == "cumulonimbus" and not deck.rain + deck.snow else deck for deck in found
    )


def fog(visibility_m: float, top_m: float | None) -> Deck:
    """Without `top_m`, it is shallow enough for the sky to show through."""
    per_m = _KOSCHMIEDER / max(visibility_m, 20)
    thickness_m = top_m or max(_SKY_SHOWS_DEPTH / per_m, 4)
    return Deck("fog", 1, 0, thickness_m, density=per_m / _FOG_PER_M)


def condensation_level_m(spread_k: float | None) -> float:
    return 1000 if spread_k is None else min(max(_LIFT_M_PER_K * spread_k, 150), _MIDDLE_M - 100)


def dew_point_spread_k(temperature_c: float, humidity_percent: float) -> float:
    """By Magnus's formula, with Alduchov and Eskridge's constants (1996)."""
    gamma = math.log(min(max(humidity_percent, 1), 100) / 100) + 17.625 * temperature_c / (243.04 + temperature_c)
    return temperature_c - 243.04 * gamma / (17.625 - gamma)


def clear_day_visibility_m(spread_k: float | None) -> float:
    """Where a report only says that it is good. Haze swells in damp air."""
    return 45e3 if spread_k is None else min(20e3 + 4e3 * max(spread_k, 0), 70e3)
