"""How far a picture may stray from its reference. benchmarks/tolerance.py measures the defaults' margins."""

from dataclasses import dataclass

from cloudrender.errors import InputError


@dataclass(frozen=True)
class Tolerance:
    mean: float = 0.003
    """The most that the FLIP error may average over the picture."""
    local: float = 0.03
    """The most that it may average over any 8x8 window."""
    exact: bool = False
    """Every value must be equal."""

    def __post_init__(self) -> None:
        for name, limit in (("mean", self.mean), ("local", self.local)):
            if not 0 <= limit <= 1:
                raise InputError(f"the {name} tolerance is a FLIP error from 0 to 1, not {limit}")
