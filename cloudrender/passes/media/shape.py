"""A named layer's keys at one instant, and what each kind's form makes of them."""

import math
from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from cloudrender.gl.program import Inputs
from cloudrender.passes.media.sources import Source
from cloudrender.passes.media.tiles import Tiles


@dataclass(frozen=True)
class Loop:
    """A clip whose end leads into its start. Its regions stand still, and the clouds blow through them."""

    share: float
    """Gone by."""
    travel_m: tuple[float, float]
    """Of the wind, over the whole clip."""
    lifetimes: float
    """In the whole clip."""

    @property
    def late(self) -> float:
        """The weight of the sky as it was one loop earlier."""
        return math.sin(math.pi / 2 * self.share) ** 2


@dataclass(frozen=True)
class Shape:
    base_m: float
    top_m: float
    extinction_per_m: float
    detail: float
    shear: float
    grain_rad: float
    """The bearing toward which the wind blows when the clip starts."""
    waves: float | None = None
    mammatus: float = 0
    place_m: tuple[float, float] = (0, 0)
    """The camera's, in the drifting pattern."""
    lifetimes: float = 0
    """Since the clip began."""
    standing_place_m: tuple[float, float] = (0, 0)
    """The camera's, in the pattern as it was at the start."""
    loop: Loop | None = None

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

    def standing(self) -> Self:
        """As if no time had passed."""
        return replace(self, place_m=self.standing_place_m, lifetimes=0, loop=None)

    def turns(self, per_m: ArrayLike, per_lifetime: float = 0) -> NDArray[np.float64]:
        """The phase at the camera of something periodic that drifts and ages. A loop holds whole turns of it."""
        turns = np.dot(per_m, self.place_m) + per_lifetime * self.lifetimes
        if self.loop:
            whole = per_lifetime * self.loop.lifetimes - np.dot(per_m, self.loop.travel_m)
            turns -= self.loop.share * (whole - np.round(whole))
        return np.asarray(turns % 1)


@dataclass(frozen=True)
class Formed:
    inputs: Inputs
    step_m: float
    """Of the march, at a cloud's face."""
    hang_m: float = 0
    """How far cloud reaches below its base."""


@dataclass(frozen=True)
class Shafts:
    """How a form's rain falls."""

    height: float
    """At which it forms, in the layer's thickness."""
    full_density: float
    """That the cloud must have there for the heaviest."""
    streaks: float
    heaviest_per_m: float


class Form(ABC):
    """One layer's kind of cloud, on the day that its seed picks."""

    medium_shader: str
    plan_shader: str
    sources: Sequence[Source] = ()
    """One for each tile that it plays."""
    size_m: float
    """The width of a typical cloud."""
    plan_cell_m: float
    covering_share: float = 0.15
    """Of the optical depth of a full layer. A layer too thin to stop half the light covers the ground from this on."""
    amounts: tuple[tuple[float, float], ...] = ()
    """Coverages, each with the plan's amount, for a form that cannot fill the sky. Others' are measured."""
    shafts: Shafts = Shafts(height=0.55, full_density=0.7, streaks=0.2, heaviest_per_m=0.002)
    is_smooth: bool = False
    """As in `Profile`."""
    is_distant: bool = False
    """As in `Profile`."""
    has_bank: bool = False
    """Whether its heaps rise from a common base."""
    has_masses: bool = False
    """Whether its plan keeps or drops whole masses of towers; see media/plan/masses.glsl."""
    feels_land: bool = False
    stands_still: bool = False

    @abstractmethod
    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        """Bakes the tiles."""


def usual_size_m(size_m: float, thickness_ratio: float) -> float:
    """Thicker layers have wider clouds, but not in proportion: they tower."""
    return float(size_m * max(thickness_ratio, 0.2) ** 0.62)
