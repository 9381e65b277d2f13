"""Numbers with units, as people type them."""

import re
from dataclasses import dataclass


@dataclass(frozen=True)
class Quantity:
    """A kind of measure, and the factor from each of its units to the one that the model holds."""

    unit: str
    factors: dict[str, float]

    def read(self, written: object) -> float:
        match = re.fullmatch(r"([-+.\de]+)\s*(.*)", str(written))
        if not match or (match[2] and match[2] not in self.factors):
            raise ValueError(f"{written!r} is not a number")
        return float(match[1]) * self.factors.get(match[2], 1)


PLAIN = Quantity("", {})
FRACTION = Quantity("", {"%": 0.01})
LENGTH = Quantity("m", {"m": 1, "km": 1000})
PER_LENGTH = Quantity("1/m", {"/m": 1})
SPEED = Quantity("m/s", {"m/s": 1, "km/h": 1 / 3.6})
ANGLE = Quantity("degrees", {"deg": 1})
TIME = Quantity("s", {"s": 1, "min": 60, "h": 3600})
ILLUMINANCE = Quantity("lx", {"lx": 1})
