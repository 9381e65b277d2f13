"""A value that may change over video time."""

import re
from bisect import bisect_right
from collections.abc import Callable, Mapping
from itertools import pairwise
from typing import Any, Final, Generic, TypeVar, cast, get_args

from pydantic import GetCoreSchemaHandler
from pydantic_core import core_schema

from cloudrender.scene import limits
from cloudrender.scene.problems import KeyProblem, advice, closest, shown
from cloudrender.scene.spelling.units import TIME

T = TypeVar("T", covariant=True)

_EASINGS: dict[str, Callable[[float], float]] = {
    "linear": lambda u: u,
    "smooth": lambda u: u * u * (3 - 2 * u),
    "in": lambda u: u * u,
    "out": lambda u: u * (2 - u),
    "hold": lambda u: 0.0,
}
SPLINE = "spline"
EASES = (*_EASINGS, SPLINE)
_KEYS_AT_ONCE = 20  # one mistake made at thousands of keys is reported for this many
_EXAMPLE = "{0: 0.1, 10 s: 0.6, ease: smooth}"


class Track(Generic[T]):  # not a dataclass: pydantic would pass over the schema hook of a generic one
    """Numbers or tuples of numbers at rising video times. The first and last hold before and after."""

    def __init__(
        self,
        times_s: tuple[float, ...],
        values: tuple[T, ...],
        eases: tuple[str | None, ...],
        default_ease: str = "linear",
    ) -> None:
        """`eases` says how each key leads to the next; None takes `default_ease`."""
        self.times_s: Final = times_s
        self.values: Final = values
        self.eases: Final = eases
        self.default_ease: Final = default_ease

    def __eq__(self, other: object) -> bool:
        return isinstance(other, Track) and vars(self) == vars(other)

    def __hash__(self) -> int:
        return hash((self.times_s, self.values))

    def __repr__(self) -> str:
        return f"Track({dict(zip(self.times_s, self.values, strict=True))})"

    @property
    def is_constant(self) -> bool:
        return all(value == self.values[0] for value in self.values)

    def at(self, video_s: float) -> T:
        """The value at a video time. It never leaves the range of the two keys around it."""
        key = bisect_right(self.times_s, video_s) - 1
        if key < 0 or key == len(self.values) - 1:
            return self.values[max(key, 0)]
        first = max(key - 1, 0)
        times, near = self.times_s[first : key + 3], cast(tuple[Any, ...], self.values[first : key + 3])
        ease = self.eases[key] or self.default_ease
        if isinstance(near[0], tuple):
            axes = zip(*near, strict=True)
            return cast(T, tuple(_between(times, axis, key - first, video_s, ease) for axis in axes))
        return cast(T, _between(times, near, key - first, video_s, ease))

    @classmethod
    def __get_pydantic_core_schema__(cls, source: Any, handler: GetCoreSchemaHandler) -> core_schema.CoreSchema:
        values = core_schema.dict_schema(values_schema=handler.generate_schema(get_args(source)[0]))
        return core_schema.no_info_wrap_validator_function(_read, values)


def instants_between_keys(*tracks: Track[object]) -> list[float]:
    """Video times at which to check a rule that ties tracks together: every key, and some between."""
    times_s = sorted({time_s for track in tracks for time_s in track.times_s})
    shares = (0.25, 0.5, 0.75, 0.999)
    return times_s + [start + (end - start) * share for start, end in pairwise(times_s) for share in shares]


def holds_keyframes(written: Mapping[Any, object]) -> bool:
    return any(re.match(r"[-+]?\.?\d", str(name)) for name in written)


def _read(written: object, read_values: core_schema.ValidatorFunctionWrapHandler) -> Track[Any]:
    """A constant, or `{time: value, time: {value: ..., ease: ...}, ease: ...}`."""
    if isinstance(written, Track):
        return written
    if not isinstance(written, Mapping) or set(written) == set("xyz"):
        return Track((0.0,), tuple(read_values({"<constant>": written}).values()), (None,))
    keys = {str(name): key if isinstance(key, Mapping) else {"value": key} for name, key in written.items()}
    keys.pop("ease", None)
    if not 1 <= len(keys) <= limits.MAX_KEYFRAMES:
        raise ValueError(f"expected from 1 to {limits.MAX_KEYFRAMES} keyframes, such as {_EXAMPLE}, not {len(keys)}")
    names: dict[float, str] = {}
    for name, key in keys.items():
        if (first := names.setdefault(_read_time(name), name)) != name:
            raise KeyProblem(name, f"is the same time as {shown(first)}; keep one")
        if set(key) - {"ease"} != {"value"}:
            raise KeyProblem(name, "expected a value, or {value: ..., ease: ...}")
    given, values = [(name, key["value"]) for name, key in keys.items()], {}
    for first_key in range(0, len(given), _KEYS_AT_ONCE):
        values.update(read_values(dict(given[first_key : first_key + _KEYS_AT_ONCE])))
    shared_ease = _read_ease("ease", written.get("ease"))
    times_s, ordered = zip(*sorted(names.items()), strict=True)
    eases = tuple(_read_ease(name, keys[name].get("ease")) or shared_ease for name in ordered)
    return Track(times_s, tuple(values[name] for name in ordered), eases)


def _read_time(name: str) -> float:
    try:
        time_s = TIME.read(name)
    except ValueError:
        remedy = "did you mean 'ease'?" if closest(name, ["ease", "easing"]) else f"write keyframes as {_EXAMPLE}"
        raise KeyProblem(name, f"is not a video time; {remedy}") from None
    if abs(time_s) > limits.MAX_DURATION_S:
        raise KeyProblem(name, f"is past the limit of {limits.MAX_DURATION_S:g} s")
    return round(time_s, 9)  # keys closer than this would give slopes that overflow


def _read_ease(key: str, written: object) -> str | None:
    if written is None:
        return None
    word = re.sub(r"^ease|[-_ ]", "", str(written).lower())
    word = {"inout": "smooth", "step": "hold"}.get(word, word)
    if word not in EASES:
        raise KeyProblem(key, f"unknown ease {shown(written)}; {advice(word, EASES)}")
    return word


def _between(times: tuple[float, ...], values: tuple[float, ...], key: int, video_s: float, ease: str) -> float:
    span = times[key + 1] - times[key]
    u = (video_s - times[key]) / span
    start, end = values[key], values[key + 1]
    if ease == SPLINE:
        bend = span * u * (1 - u) * ((1 - u) * _slope(times, values, key) - u * _slope(times, values, key + 1))
        value = start + (end - start) * _EASINGS["smooth"](u) + bend
    else:
        value = start + (end - start) * _EASINGS[ease](u)
    return min(max(value, min(start, end)), max(start, end))  # rounding must not cross a key's bounds


def _slope(times: tuple[float, ...], values: tuple[float, ...], key: int) -> float:
    """The tangent of a monotone cubic (Fritsch and Butland), so that a path never dips below its keys."""
    sides = [side for side in (key - 1, key) if 0 <= side < len(times) - 1]
    spans = [times[side + 1] - times[side] for side in sides]
    slopes = [(values[side + 1] - values[side]) / span for side, span in zip(sides, spans, strict=True)]
    if len(slopes) == 1:
        return slopes[0]
    if slopes[0] * slopes[1] <= 0:
        return 0.0
    before, after = spans[0] + 2 * spans[1], 2 * spans[0] + spans[1]
    return (before + after) / (before / slopes[0] + after / slopes[1])
