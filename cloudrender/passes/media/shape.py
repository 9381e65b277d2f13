"""A simulated layer's keys at one instant, and what each type's form makes of them."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Protocol

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.program import Inputs
from cloudrender.passes.media.sources import Source
from cloudrender.passes.media.tiles import Tiles


@dataclass(frozen=True)
class Shape:
    base_m: float
    top_m: float
    extinction_per_m: float
    detail: float
    shear: float
    grain_rad: float
    """The bearing toward which the wind blows when the clip starts."""
    place_m: tuple[float, float] = (0, 0)
    """The camera's, in the drifting pattern."""
    lifetimes: float = 0
    """Since the clip began."""

    @property
    def thickness_m(self) -> float:
        return self.top_m - self.base_m

    @property
    def grain(self) -> tuple[float, float]:
        return math.sin(self.grain_rad), math.cos(self.grain_rad)

    def wind_frame(self, turn_rad: float = 0) -> NDArray[np.float64]:
        """The rotation from east and north to along the wind and to its left."""
        east, north = math.sin(self.grain_rad + turn_rad), math.cos(self.grain_rad + turn_rad)
        return np.array([[east, north], [-north, east]])


@dataclass(frozen=True)
class Formed:
    inputs: Inputs
    step_m: float
    """Of the march, at a cloud's face."""
    hang_m: float = 0
    """How far cloud reaches below its base."""


class Form(Protocol):
    """One layer's kind of cloud, on the day that its seed picks."""

    medium_shader: str
    plan_shader: str
    sources: Sequence[Source]
    size_m: float
    """The width of a typical cloud."""
    plan_cell_m: float
    covering_share: float
    """Of the optical depth of a full layer. A layer too thin to stop half the light covers the ground from this on."""

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        """Bakes the tiles."""


def usual_size_m(size_m: float, thickness_ratio: float) -> float:
    """Thicker layers have wider clouds, but not in proportion: they tower."""
    return float(size_m * max(thickness_ratio, 0.2) ** 0.62)
