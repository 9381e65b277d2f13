"""Numbers with units."""

import math
import re
from collections.abc import Mapping
from dataclasses import dataclass, field

from cloudrender.scene.problems import closest, shown

_PLAIN_SIGNS = str.maketrans({"−": "-", "–": "-", "’": "'", "′": "'", "″": '"', "º": "°", "μ": "µ", "×": "x"})
_DIGITS = r"(?:\d{1,3}(?:[ ']\d{3})+(?:[.,]\d+)?|\d[\d_.,]*|[.,]\d+)(?:e[-+]?\d+)?"
_TERM = re.compile(rf"({_DIGITS})(?: ?/ ?({_DIGITS}))? ?([^\d]*)")
_COMPASS = "n nne ne ene e ese se sse s ssw sw wsw w wnw nw nnw"
_CLOCK = re.compile(r"(?:(\d+):)?(\d+):([0-5]\d(?:\.\d+)?)")


@dataclass(frozen=True, eq=False)
class Quantity:
    """A kind of measure. `read` gives it in `unit`."""

    name: str
    unit: str
    factors: Mapping[str, float] = field(default_factory=dict)
    """By unit, in lower case; each key lists spellings, parted by bars, the usual one first."""
    words: Mapping[str, float] = field(default_factory=dict)
    """Values that have a name."""
    sides: Mapping[str, int] = field(default_factory=dict)
    """Letters that stand for a sign, as in 33.9 S."""

    def read(self, written: object) -> float:
        if isinstance(written, str) and len(written) <= 100:
            value = self._read_text(written)
        elif isinstance(written, int | float) and not isinstance(written, bool):
            value = float(written) if abs(written) < 1e300 else math.inf  # a huge int would overflow
        else:
            keyframes = "; keyframes, where allowed, are written {0: 1, 10 s: 2}" * isinstance(written, list | dict)
            raise ValueError(f"expected {self.name}, not {shown(written)}{keyframes}")
        if not math.isfinite(value):
            raise ValueError(f"expected a finite number, not {shown(written)}")
        return value

    def _read_text(self, written: str) -> float:
        text = " ".join(written.translate(_PLAIN_SIGNS).lower().split())
        text = re.sub(r" 1/(k?m)$| ?(k?m)(?:\^?-1|⁻¹)$", r"/\1\2", text)
        if (word := re.sub(r"[-_ ]", "", text)) in self.words and not text.startswith("-"):
            return self.words[word]
        sign = -1 if text.startswith("-") else 1
        text = re.sub(r"^[-+] ?", "", text)
        side = re.fullmatch(r"([a-z]+) ?(\d.*)|(.*[^a-z])([a-z]+)", text)
        if side and sign > 0 and (letter := side[1] or side[4]) in self.sides:
            sign, text = self.sides[letter], (side[2] or side[3]).strip()
        if self.unit == "s" and (clock := _CLOCK.fullmatch(text)):
            return sign * (int(clock[1] or 0) * 3600 + int(clock[2]) * 60 + float(clock[3]))
        terms = list(_TERM.finditer(text))
        has_bare_part = len(terms) > 1 and not all(term[3].strip() for term in terms)
        if not terms or terms[0].start() > 0 or has_bare_part:
            meant = closest(text, self.words)
            raise ValueError(
                f"expected {self.name}, not {shown(written)}" + (f"; did you mean {meant!r}?" if meant else "")
            )
        return sign * sum(self._term(term, written) for term in terms)

    def _term(self, term: re.Match[str], written: str) -> float:
        value, divisor, unit = _decimal(term[1]), _decimal(term[2] or "1"), term[3].replace(" ", "")
        if divisor == 0:
            raise ValueError(f"{shown(written)} divides by zero")
        factors = {spelling: factor for names, factor in self.factors.items() for spelling in names.split("|")}
        factor = factors.get(unit, factors.get(unit.removesuffix("s")) if len(unit) > 3 else None) if unit else 1
        if factor is None:
            known = ", ".join(names.partition("|")[0] for names in self.factors)
            raise ValueError(
                f"expected {self.name}, not {shown(written)}; "
                + (f"its units are {known}" if self.unit else "it takes no such unit")
            )
        return float(f"{value / divisor * factor:.15g}") if factor != 1 else value / divisor  # 35% is 0.35 exactly


def _decimal(digits: str) -> float:
    """A number with a decimal point or comma, and perhaps marks between its thousands."""
    text = re.sub(r"[ '_]", "", digits)
    if re.fullmatch(r"[1-9]\d{0,2},\d{3}", digits):
        raise ValueError(
            f"{digits!r} could mean {text.replace(',', '')} or {text.replace(',', '.')}; write one of those"
        )
    if re.fullmatch(r"\d{1,3}((,\d{3})+\.\d+|(,\d{3}){2,})", text):
        text = text.replace(",", "")
    elif re.fullmatch(r"\d{1,3}((\.\d{3})+,\d+|(\.\d{3}){2,})", text):
        text = text.replace(".", "")
    try:
        return float(text.replace(",", "."))
    except ValueError:
        raise ValueError(f"{digits!r} is not a number") from None


def _compass_points() -> dict[str, float]:
    points = {}
    for index, letters in enumerate(_COMPASS.split()):
        word = "".join({"n": "north", "e": "east", "s": "south", "w": "west"}[letter] for letter in letters)
        points[letters] = points[word] = index * 22.5
    return points


_DEGREES = {"°|deg|degree": 1, "rad|radian": math.degrees(1), "'|arcmin": 1 / 60, "\"|''|arcsec": 1 / 3600}
_SECONDS = {"s|sec|second": 1, "ms": 0.001, "min|m|minute": 60, "h|hr|hrs|hour": 3600, "d|day": 86_400}
_METRES = {
    "m|metre|meter": 1,
    "km|kilometre|kilometer": 1000,
    "cm": 0.01,
    "mm": 0.001,
    "µm|um|micron": 1e-6,
    "ft|foot|feet": 0.3048,
    "mi|mile": 1609.344,
    "nmi": 1852,
}

PLAIN = Quantity("a number", "", {"%": 0.01})
FRACTION = Quantity("a fraction", "", {"%|percent": 0.01, "okta|octa": 1 / 8})
LENGTH = Quantity("a length", "m", _METRES)
HEIGHT = Quantity("a height", "m", _METRES)
MICROMETRES = Quantity("a size", "µm", {"µm|um|micron": 1, "mm": 1000})
PER_LENGTH = Quantity("an extinction", "1/m", {"/m|perm": 1, "/km|perkm": 0.001})
SPEED = Quantity(
    "a speed",
    "m/s",
    {"m/s|mps": 1, "km/h|kph|kmh": 1 / 3.6, "mph": 0.44704, "kn|kt|kts|knot": 1852 / 3600, "ft/s": 0.3048},
)
ANGLE = Quantity("an angle", "degrees", _DEGREES)
BEARING = Quantity("a bearing", "degrees", _DEGREES, _compass_points())
LATITUDE = Quantity("a latitude", "degrees", _DEGREES, sides={"n": 1, "north": 1, "s": -1, "south": -1})
LONGITUDE = Quantity("a longitude", "degrees", _DEGREES, sides={"e": 1, "east": 1, "w": -1, "west": -1})
TIME = Quantity("a time", "s", _SECONDS)
TIME_SPEED = Quantity("a rate", "", {"x|s/s": 1, "min/s": 60, "h/s": 3600})
FRAME_RATE = Quantity("a frame rate", "fps", {"fps|hz|p": 1}, {"film": 24, "pal": 25, "ntsc": 30000 / 1001})
STOPS = Quantity("a number of stops", "EV", {"ev|stop": 1})
ILLUMINANCE = Quantity("an illuminance", "lx", {"lx|lux": 1, "klx|klux": 1000})
MOON_PHASE = Quantity(
    "a fraction", "", {"%": 0.01}, {"new": 0, "crescent": 0.2, "half": 0.5, "quarter": 0.5, "gibbous": 0.8, "full": 1}
)
