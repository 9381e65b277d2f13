"""The procedural cloud types."""

from typing import Annotated, ClassVar, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default
from cloudrender.scene.sections.volumes import Medium, Phase
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    Coordinate,
    Duration,
    KeyedExtinction,
    KeyedFraction,
    KeyedHeight,
    Length,
    Number,
    PicturePath,
    PositiveLength,
)

CloudSize = Annotated[Length, Field(ge=20, le=100_000)]
Lifetime = Annotated[Duration, Field(ge=1)]
Shear = Track[Annotated[Number, Field(ge=-10, le=10)]]


class WeatherMap(Section):
    """A picture, seen from above with north up, that says where clouds are."""

    file: PicturePath
    """White gives the layer's full `coverage`, black a clear sky. Outside the picture the sky is clear."""
    size: tuple[PositiveLength, PositiveLength] = default((40_000, 40_000))
    """How much ground the picture spans, east to west and north to south."""
    center: tuple[Coordinate, Coordinate] = default((0, 0))
    """Where its middle is when the clip starts."""
    drifts: bool = False
    """Whether the wind carries it along. If not, clouds form and dissolve as they blow through."""


class Weather(Medium):
    """The keys that all procedural types share."""

    usual_thickness_m: ClassVar[float]

    type: str
    coverage: KeyedFraction
    """The fraction of the ground that the layer covers, seen from straight above."""
    base: KeyedHeight
    """The height of the underside."""
    top: KeyedHeight | None = None
    """The height of the highest tops. By default the layer is as thick as is usual for its type."""
    size: CloudSize | None = None
    """The width of a typical cloud, cell or streak. By default it suits the type and the layer's thickness."""
    density: Track[Annotated[Number, Field(ge=0, le=100)]] = default(1)
    """Multiplies `extinction`: below 1 is thinner and softer, above 1 crisper and darker underneath."""
    detail: Track[Annotated[Number, Field(ge=0, le=2)]] = default(1)
    """The strength of small billows and wisps; 0 is smooth."""
    lifetime: Lifetime
    """How long a typical cloud takes to form and dissolve, in world time."""
    wind: Wind | None = None
    """This layer's wind, in place of the scene's."""
    shear: Shear = default(0.2)
    """How far clouds lean downwind, in metres for each metre of height."""
    weather_map: WeatherMap | None = None
    """Where the clouds are; by default, everywhere."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] | None = None
    """Picks this layer's clouds, along with `render.seed`. By default it is the layer's place in the list."""

    def heights_m(self, video_s: float) -> tuple[float, float]:
        base_m = self.base.at(video_s)
        top_m = base_m + self.usual_thickness_m if self.top is None else self.top.at(video_s)
        return base_m, max(top_m, base_m + 1)


class Cumulus(Weather):
    """Heaps with flat bases: humilis in a layer 500 m thick, congestus in one of 4 km."""

    usual_thickness_m = 1400
    type: Literal["cumulus"] = "cumulus"
    coverage: KeyedFraction = default(0.35)
    base: KeyedHeight = default(1000)
    extinction: KeyedExtinction = default(0.18)
    lifetime: Lifetime = default("25 min")


class Cumulonimbus(Weather):
    """Storm towers with anvils and rain shafts."""

    usual_thickness_m = 10_000
    type: Literal["cumulonimbus"] = "cumulonimbus"
    coverage: KeyedFraction = default(0.1)
    base: KeyedHeight = default(1200)
    extinction: KeyedExtinction = default(0.09)
    lifetime: Lifetime = default("2 h")
    shear: Shear = default(0.12)
    position: tuple[Coordinate, Coordinate] | None = None
    """Where one mature storm stands when the clip starts. By default it is ahead of the camera, and fits the view."""
    rain: KeyedFraction = default(0.5)
    """How heavy the rain is; 0 is none."""


class Stratocumulus(Weather):
    """A low, lumpy sheet of cells and rolls."""

    usual_thickness_m = 500
    type: Literal["stratocumulus"] = "stratocumulus"
    coverage: KeyedFraction = default(0.75)
    base: KeyedHeight = default(1400)
    extinction: KeyedExtinction = default(0.11)
    lifetime: Lifetime = default("40 min")


class Stratus(Weather):
    """A low, even, grey deck."""

    usual_thickness_m = 400
    type: Literal["stratus"] = "stratus"
    coverage: KeyedFraction = default(1)
    base: KeyedHeight = default(400)
    extinction: KeyedExtinction = default(0.055)
    lifetime: Lifetime = default("1 h")


class Altocumulus(Weather):
    """Rafts of small cloudlets at middle height."""

    usual_thickness_m = 350
    type: Literal["altocumulus"] = "altocumulus"
    coverage: KeyedFraction = default(0.45)
    base: KeyedHeight = default(4000)
    extinction: KeyedExtinction = default(0.08)
    lifetime: Lifetime = default("30 min")


class Cirrus(Weather):
    """High streaks of ice."""

    usual_thickness_m = 1500
    type: Literal["cirrus"] = "cirrus"
    coverage: KeyedFraction = default(0.35)
    base: KeyedHeight = default(8500)
    extinction: KeyedExtinction = default(0.012)
    lifetime: Lifetime = default("1 h")
    phase: Phase = default({"g": 0.75})


class Fog(Weather):
    """Cloud that lies on the ground. With `base` at 0 it fills the valleys below the origin too."""

    usual_thickness_m = 60
    type: Literal["fog"] = "fog"
    coverage: KeyedFraction = default(0.85)
    base: KeyedHeight = default(0)
    extinction: KeyedExtinction = default(0.025)
    lifetime: Lifetime = default("30 min")
