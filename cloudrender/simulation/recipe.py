"""What a simulation starts from and what drives it. docs/simulation.md explains the keys."""

import math
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cloudrender.scene.base import Section, default
from cloudrender.scene.limits import MAX_GRID_CELLS, MAX_GRID_SIDE
from cloudrender.scene.load import load_model
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.track import Track
from cloudrender.scene.values import Coordinate, Duration, Fraction, Height, Length, Number, PositiveLength, Speed

_HIGHEST_LID_M = 25_000
_MOST_SNAPSHOTS = 9999

Cells = Annotated[int, Field(ge=8, le=MAX_GRID_SIDE)]
CellSize = Annotated[Length, Field(ge=1, le=5000)]
Kelvin = Annotated[Number, Field(ge=200, le=900)]
GramsPerKg = Annotated[Number, Field(ge=0, le=50)]
Humidity = Annotated[Number, Field(ge=0, le=1.5)]
Component = Annotated[Number, Field(ge=-150, le=150)]
Rate = Annotated[Number, Field(ge=-1000, le=1000)]
Flux = Track[Annotated[Number, Field(ge=-1000, le=100_000)]]
Seconds = Annotated[Duration, Field(ge=1)]
_SOME = Field(min_length=1)


class Box(Section):
    """The air that is simulated. It repeats sideways, and has a lid above and below."""

    cells: tuple[Cells, Cells, Cells] = (96, 96, 64)
    """East, north and up."""
    cell: tuple[CellSize, CellSize, CellSize] = default((50, 50, 40))
    """The edges of one cell."""
    floor: Height = 0
    """The height of the lower lid; above 0 for a layer aloft."""
    sponge: Length = 300
    """The depth under the upper lid in which waves are damped."""
    drift: tuple[Component, Component] = (0, 0)
    """The box's own velocity, in m/s. Moving with the wind allows longer steps."""

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if math.prod(self.cells) > MAX_GRID_CELLS:
            raise KeyProblem("cells", f"is more than {MAX_GRID_CELLS:,} in all, which is the limit; use fewer")
        if any(count % 2 for count in self.cells):
            raise KeyProblem("cells", "must be even numbers")
        if self.floor + self.cells[2] * self.cell[2] > _HIGHEST_LID_M:
            raise KeyProblem("cells", f"reach above {_HIGHEST_LID_M // 1000} km; use fewer or thinner ones")
        return self


class Sounding(Section):
    """The air at the start. Each profile maps heights to values, and is linear between them and level beyond."""

    pressure: Annotated[Number, Field(ge=500, le=1100)] = 1013
    """At height 0, in hPa."""
    temperature: Annotated[dict[Height, Kelvin], _SOME]
    """Liquid-water potential temperature, in K."""
    water: Annotated[dict[Height, GramsPerKg], _SOME] | None = None
    """Vapour and cloud together, in g/kg."""
    humidity: Annotated[dict[Height, Humidity], _SOME] | None = None
    """The same as a share of saturation. With `water` too, the drier of the two holds at each height."""
    wind: Annotated[dict[Height, tuple[Component, Component]], _SOME] = default({0: (0, 0)})
    """Toward the east and the north, in m/s."""
    turbulence: Annotated[Speed, Field(le=20)] = 0
    """The speed of the random eddies at the start."""
    noise: Annotated[Number, Field(ge=0, le=5)] = 0.1
    """Random differences of temperature at the start, in K."""

    @model_validator(mode="after")
    def _has_moisture(self) -> Self:
        if self.water is None and self.humidity is None:
            raise ValueError("give the moisture as `water` or `humidity`, such as `humidity: {0: 80%, 3 km: 40%}`")
        return self


class Bubble(Section):
    """A ball of warm air at the start."""

    center: tuple[Coordinate, Coordinate, Coordinate]
    """From the middle of the box at height 0."""
    radius: PositiveLength = 500
    """At which its warmth has fallen to nothing."""
    warmth: Annotated[Number, Field(ge=-20, le=20)] = 2
    """At its centre, in K."""


class Source(Section):
    heat: Flux = default(0)
    """Sensible heat, in W/m². Keyframes are in simulated time."""
    evaporation: Flux = default(0)
    """Latent heat, in W/m²."""


class Spot(Source):
    """A place that gives more heat than the rest."""

    center: tuple[Coordinate, Coordinate] = (0, 0)
    """From the middle of the box."""
    radius: PositiveLength = 1000
    """At which its strength has fallen to a third."""


class Surface(Source):
    """What the floor gives to the air."""

    depth: Length = 0
    """Over which that is spread; by default, one cell."""
    friction: Speed = 0
    """The friction velocity."""
    patchiness: Annotated[Number, Field(ge=0, le=3)] = 0
    """How uneven heat and evaporation are: the standard deviation of their logarithm."""
    patch_size: PositiveLength = 2000
    """The width of the largest patches."""
    patch_lifetime: Seconds = default("20 min")
    """The time in which the patches give way to others."""
    spots: tuple[Spot, ...] = ()


class Forcing(Section):
    """What the weather outside the box does to it."""

    heating: dict[Height, Rate] = default({})
    """By height, in K a day."""
    moistening: dict[Height, Rate] = default({})
    """By height, in g/kg a day."""
    subsidence: dict[Height, Annotated[Number, Field(ge=-1, le=1)]] = default({})
    """By height, in m/s downward."""
    coriolis: Annotated[Number, Field(ge=-2e-4, le=2e-4)] = 0
    """The Coriolis parameter, per second."""
    geostrophic_wind: dict[Height, tuple[Component, Component]] = default({})
    """By height; by default, the sounding's wind."""
    top_cooling: Annotated[Number, Field(ge=0, le=1000)] = 0
    """What thick cloud radiates from its top, in W/m²."""
    base_warming: Annotated[Number, Field(ge=0, le=1000)] = 0
    """What it takes in at its base, in W/m²."""
    hold: Seconds | None = None
    """The time in which the mean profiles are drawn back to the sounding, which keeps the weather steady."""


class Precipitation(Section):
    rain_above: Annotated[Number, Field(gt=0, le=50)] | None = None
    """Cloud water beyond this many g/kg falls out. By default none does."""
    ice_fall: Annotated[Speed, Field(le=5)] = 0
    """How fast frozen cloud sinks."""


class Timing(Section):
    spin_up: Duration = 0
    """Simulated before the first snapshot."""
    duration: Seconds = default("30 min")
    """From the first snapshot to the end."""
    interval: Seconds = 30
    """Between snapshots."""
    loop: Fraction = 0
    """The last share of the duration, in which the air is steered back to the first snapshot. 0 makes no loop."""

    @property
    def snapshots(self) -> int:
        return round(self.duration / self.interval) + (not self.loop)

    @property
    def steered_snapshots(self) -> int:
        return math.ceil(self.loop * self.snapshots)

    @model_validator(mode="after")
    def _fits(self) -> Self:
        if not math.isclose(self.duration / self.interval, round(self.duration / self.interval)):
            raise KeyProblem("duration", f"must be a whole number of intervals of {self.interval:g} s")
        if self.snapshots > _MOST_SNAPSHOTS:
            raise KeyProblem("interval", f"gives more than {_MOST_SNAPSHOTS} snapshots; lengthen it")
        if (lead_s := self.steered_snapshots * self.interval) > self.spin_up:
            raise KeyProblem("spin_up", f"must be at least {lead_s:g} s: the loop ends as the spin-up does")
        return self


class Recipe(Section):
    version: Literal[1] = 1
    grid: Box = default({})
    air: Sounding
    bubbles: tuple[Bubble, ...] = ()
    surface: Surface = default({})
    forcing: Forcing = default({})
    precipitation: Precipitation = default({})
    time: Timing = default({})
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0


def load_recipe(path: Path, overrides: tuple[str, ...] = ()) -> Recipe:
    return load_model(Recipe, path, overrides)
