"""From the weather at some instants of a clip to a scene's keys. A layer keeps its type, and comes and goes."""

from collections import Counter
from collections.abc import Sequence
from dataclasses import dataclass, replace
from itertools import pairwise
from typing import Any, Literal

from cloudrender.weather.conditions import Conditions, Deck

MOST_LAYERS = 6
"""With rain from each, they still fit a scene."""
_TROPOPAUSE_M = 10_000
_FRICTION_M = 2000  # below this the clouds go with the wind that was measured
_GAIN_M_PER_S_A_KM, _VEER_DEG_A_KM = 2.2, 5
_DRY_SHARE = 0.3  # of a change: rain stops within the first such part, and starts within the last
_SHEET, _WAITING_SHARE = 0.5, 0.85  # the least coverage of one; how much of a change it waits out
_FALLS = {"rain": ("cumulonimbus", "nimbostratus"), "snow": (), "virga": ()}  # and the types that have it unasked

Slot = tuple[str, str | None, int]
"""Type, species, and which of several such from below."""


@dataclass(frozen=True)
class Key:
    video_s: float
    conditions: Conditions
    ease: Literal["linear", "hold", "outdoors"]
    """Outdoors, high cloud arrives first and leaves last."""


def scene_keys(keys: Sequence[Key], has_winds_aloft: bool) -> dict[str, Any]:
    """`clouds`, `wind` and `sky`, as a scene file would write them."""

    def keyed(values: Sequence[float]) -> Any:
        return _keyed(keys, values, [(0, 1)] * len(keys))

    speeds = [key.conditions.wind_m_per_s for key in keys]
    sources_deg = [key.conditions.wind_from_deg for key in keys]
    layers = []
    for decks in _slots(keys):
        layers.append(_layer(keys, decks))
        aloft_km = (_mean_height_m(decks) - _FRICTION_M) / 1000
        if has_winds_aloft and aloft_km > 0:
            layers[-1]["wind"] = {
                "speed": keyed([speed + _GAIN_M_PER_S_A_KM * aloft_km for speed in speeds]),
                "from": keyed([round(source + _VEER_DEG_A_KM * aloft_km) % 360 for source in sources_deg]),
            }
    return {
        "clouds": layers,
        "wind": {"speed": keyed(speeds), "from": keyed(sources_deg)},
        "sky": {"visibility": keyed([round(key.conditions.visibility_m) for key in keys])},
    }


def _slots(keys: Sequence[Key]) -> list[list[Deck | None]]:
    """For each layer of the scene, from below, its deck at each key. The rarest join their nearest neighbours."""
    slots: dict[Slot, list[Deck | None]] = {}
    for index, key in enumerate(keys):
        seen = Counter[tuple[str, str | None]]()
        for deck in key.conditions.decks:
            slots.setdefault((deck.type, deck.species, seen[deck.type, deck.species]), [None] * len(keys))[index] = deck
            seen[deck.type, deck.species] += 1
    while len(slots) > MOST_LAYERS:
        unlike_any = ("fog", "cumulonimbus")
        ordinary = [slot for slot in slots if slot[0] not in unlike_any or slot[2]]
        guest = min(ordinary, key=lambda slot: sum(deck.coverage for deck in slots[slot] if deck))
        guests = slots.pop(guest)
        hosts = [slot for slot in slots if slot[0] == guest[0]] or [slot for slot in ordinary if slot != guest]
        host = min(hosts, key=lambda slot: abs(_mean_height_m(slots[slot]) - _mean_height_m(guests)))
        usual = next(deck for deck in slots[host] if deck)
        slots[host] = [_joined(own, other, usual) for own, other in zip(slots[host], guests, strict=True)]
    return sorted(slots.values(), key=_mean_height_m)


def _joined(own: Deck | None, other: Deck | None, usual: Deck) -> Deck | None:
    if other is None:
        return own
    if own is None:
        return replace(usual, coverage=other.coverage, base_m=other.base_m, rain=0, snow=0)
    return replace(own, coverage=1 - (1 - own.coverage) * (1 - other.coverage))


def _mean_height_m(decks: Sequence[Deck | None]) -> float:
    heights_m = [deck.base_m for deck in decks if deck]
    return sum(heights_m) / len(heights_m)


def _layer(keys: Sequence[Key], found: Sequence[Deck | None]) -> dict[str, Any]:
    present = [index for index, deck in enumerate(found) if deck]
    decks = []
    for index, deck in enumerate(found):
        nearest = found[min(present, key=lambda other: abs(other - index))]
        assert nearest
        decks.append(deck or replace(nearest, coverage=0, rain=0, snow=0, virga=0))
    lowness = 1 - min(_mean_height_m(found) / _TROPOPAUSE_M, 1)
    spans = [_span(*pair, lowness, key.conditions) for pair, key in zip(pairwise(decks), keys[1:], strict=True)]
    layer: dict[str, Any] = {"type": decks[0].type, **({"species": decks[0].species} if decks[0].species else {})}
    layer["coverage"] = _keyed(keys, [deck.coverage for deck in decks], spans)
    layer["base"] = _keyed(keys, [round(deck.base_m) for deck in decks], spans)
    layer["top"] = _keyed(keys, [round(deck.base_m + deck.thickness_m) for deck in decks], spans)
    if any(deck.density != 1 for deck in decks):
        layer["density"] = _keyed(keys, [deck.density for deck in decks], spans)
    for name, unasked in _FALLS.items():
        amounts = [getattr(deck, name) for deck in decks]
        if any(amounts) or decks[0].type in unasked:
            wet_spans = [(1 - _DRY_SHARE, 1) if more > less else (0, _DRY_SHARE) for less, more in pairwise(amounts)]
            layer[name] = _keyed(keys, amounts, wet_spans)
    return layer


def _span(before: Deck, after: Deck, lowness: float, coming: Conditions) -> tuple[float, float]:
    """The part of a change in which a layer makes its own. A sheet waits for the one that takes its place."""
    grows = after.coverage > before.coverage
    if not grows and before.coverage >= _SHEET and any(deck.coverage >= _SHEET for deck in coming.decks):
        return _WAITING_SHARE, 1
    late = lowness if grows else 1 - lowness
    return late / 2, (1 + late) / 2


def _keyed(keys: Sequence[Key], values: Sequence[float], spans: Sequence[tuple[float, float]]) -> Any:
    """`spans` says in which part of the time from one key to the next a change outdoors takes place."""
    values = [round(value, 3) for value in values]
    frames: dict[float, Any] = {}
    for (key, following), (value, later), span in zip(pairwise(keys), pairwise(values), spans, strict=False):
        if value != later:
            shares = span if key.ease == "outdoors" else (0, 1)
            from_s, to_s = (round(key.video_s + share * (following.video_s - key.video_s), 6) for share in shares)
            ease = "smooth" if key.ease == "outdoors" else key.ease
            frames |= {from_s: value if ease == "linear" else {"value": value, "ease": ease}, to_s: later}
    return frames or values[0]
