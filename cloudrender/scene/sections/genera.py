"""The cloud types that go by a name: the ten genera, fog and contrails."""

from collections.abc import Mapping
from typing import Annotated, ClassVar, Literal

from pydantic import Field, field_validator

from cloudrender.scene.base import Section, default
from cloudrender.scene.problems import shown
from cloudrender.scene.sections.volumes import Medium, Phase
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.shape import fold, keys_of
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    Coordinate,
    Duration,
    Heading,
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
LayerSeed = Annotated[int, Field(ge=0, lt=2**32)]

_FEATURE_KEYS = {
    "undulatus": "waves",
    "virga": "virga",
    "praecipitatio": "rain",
    "mamma": "mammatus",
    "velum": "spreading",
}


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


class Cloud(Medium):
    """The keys that all genera share."""

    usual_thickness_m: ClassVar[float]
    species_thicknesses_m: ClassVar[Mapping[str | None, float]] = {}

    type: str
    coverage: KeyedFraction
    """The fraction of the ground that the layer covers, seen from straight above."""
    base: KeyedHeight
    """The height of the underside."""
    top: KeyedHeight | None = None
    """The height of the highest tops. By default the layer is as thick as is usual for its type and species."""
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
    seed: LayerSeed | None = None
    """Picks this layer's clouds, along with `render.seed`. By default it is the layer's place in the list."""

    @field_validator("species", mode="before", check_fields=False)
    @classmethod
    def _is_of_this_genus(cls, species: object) -> object:
        keys = keys_of(cls)
        if species is None or species in keys["species"].shape.words:
            return species
        word = fold(str(species))
        key = _FEATURE_KEYS.get(word, word)
        hint = f"; for {word}, write `{key}: 1`" if key in keys and key in _FEATURE_KEYS.values() else ""
        own = ", ".join(keys["species"].shape.words)
        raise ValueError(f"{cls.model_fields['type'].default} has no species {shown(species)}; it has {own}{hint}")

    @property
    def kind(self) -> tuple[str, str | None]:
        """The genus and the species."""
        return self.type, getattr(self, "species", None)

    @property
    def chosen_extinction(self) -> Track[float]:
        return self.extinction

    def feature(self, key: str) -> Track[float]:
        """`rain`, `snow`, `virga` or `mammatus`; 0 if the genus has no such key."""
        return getattr(self, key, Track((0.0,), (0.0,), (None,)))

    def ever_has(self, *keys: str) -> bool:
        return any(max(self.feature(key).values) > 0 for key in keys)

    @property
    def precipitates(self) -> bool:
        return self.ever_has("rain", "snow", "virga")

    def heights_m(self, video_s: float) -> tuple[float, float]:
        base_m, usual_m = self.base.at(video_s), self.species_thicknesses_m.get(self.kind[1], self.usual_thickness_m)
        top_m = base_m + usual_m if self.top is None else self.top.at(video_s)
        return base_m, max(top_m, base_m + 1)


class Trailing(Cloud):
    virga: KeyedFraction = default(0)
    """How heavy the trails are that evaporate before they reach the ground."""


class Precipitating(Trailing):
    rain: KeyedFraction = default(0)
    """How heavy the rain is; 0 is none."""
    snow: KeyedFraction = default(0)
    """How heavy the snow is; 0 is none."""


class Rippled(Cloud):
    waves: KeyedFraction | None = None
    """How strongly it lines up in rolls across the wind (undulatus). By default the seed picks."""


class Pouched(Cloud):
    mammatus: KeyedFraction = default(0)
    """How deep the pouches are that hang from its underside."""


class Heaped(Precipitating):
    spreading: KeyedFraction | None = None
    """How far the heaps spread into thin shelves where they meet stable air (velum); 0 is not at all. By default the
    seed picks for storms, and for cumulus 2000 m thick or more. `fractus` never spreads."""

    @property
    def asks_for_shelves(self) -> bool:
        return self.spreading is not None and max(self.spreading.values) > 0 and self.kind[1] != "fractus"


class Cumulus(Heaped):
    """Heaps with flat bases."""

    usual_thickness_m = 1400
    species_thicknesses_m: ClassVar = {"humilis": 450, "congestus": 4000, "fractus": 420}
    type: Literal["cumulus"] = "cumulus"
    species: Literal["humilis", "mediocris", "congestus", "fractus"] | None = None
    """The form, by the name that the International Cloud Atlas gives it."""
    coverage: KeyedFraction = default(0.35)
    base: KeyedHeight = default(1000)
    extinction: KeyedExtinction | None = None  # type: ignore[assignment]
    """At density 1. By default it grows with the layer's thickness, as the water in rising air does: from 0.2, to
    0.32 at 4000 m."""
    lifetime: Lifetime = default("25 min")

    @property
    def chosen_extinction(self) -> Track[float]:
        base_m, top_m = self.heights_m(0)
        usual = min(max(0.32 * ((top_m - base_m) / 4000) ** 0.45, 0.2), 0.32)
        return self.extinction or Track((0.0,), (usual,), (None,))


class Cumulonimbus(Heaped, Pouched):
    """Storm towers with anvils and rain shafts."""

    usual_thickness_m = 10_000
    type: Literal["cumulonimbus"] = "cumulonimbus"
    species: Literal["calvus", "capillatus"] | None = None
    """`calvus` is young and bald; `capillatus` has its anvil of fibres."""
    coverage: KeyedFraction = default(0.1)
    base: KeyedHeight = default(1200)
    extinction: KeyedExtinction = default(0.3)
    lifetime: Lifetime = default("2 h")
    shear: Shear = default(0.12)
    position: tuple[Coordinate, Coordinate] | None = None
    """Where one mature storm stands when the clip starts. By default it is ahead of the camera, and fits the view."""
    rain: KeyedFraction = default(0.5)


class Patchy(Rippled):
    species: Literal["stratiformis", "castellanus", "floccus", "lenticularis"] | None = None
    """A sheet, turrets on a common base, ragged tufts, or lenses that stand still in the wind."""


class Stratocumulus(Patchy, Precipitating, Pouched):
    """A low, lumpy sheet of cells and rolls."""

    usual_thickness_m = 750
    species_thicknesses_m: ClassVar = {"castellanus": 1300, "floccus": 550, "lenticularis": 900}
    type: Literal["stratocumulus"] = "stratocumulus"
    coverage: KeyedFraction = default(0.75)
    base: KeyedHeight = default(1400)
    extinction: KeyedExtinction = default(0.11)
    lifetime: Lifetime = default("40 min")


class Stratus(Rippled, Precipitating):
    """A low, even, grey deck."""

    usual_thickness_m = 400
    species_thicknesses_m: ClassVar = {"fractus": 260}
    type: Literal["stratus"] = "stratus"
    species: Literal["nebulosus", "fractus"] | None = None
    """A featureless layer, or shreds."""
    coverage: KeyedFraction = default(1)
    base: KeyedHeight = default(400)
    extinction: KeyedExtinction = default(0.055)
    lifetime: Lifetime = default("1 h")


class Nimbostratus(Precipitating):
    """A thick, dark deck that rains steadily, with scud beneath it."""

    usual_thickness_m = 3000
    type: Literal["nimbostratus"] = "nimbostratus"
    coverage: KeyedFraction = default(1)
    base: KeyedHeight = default(500)
    extinction: KeyedExtinction = default(0.05)
    lifetime: Lifetime = default("30 min")
    rain: KeyedFraction = default(0.4)


class Altocumulus(Patchy, Trailing, Pouched):
    """Rafts of small cloudlets at middle height."""

    usual_thickness_m = 320
    species_thicknesses_m: ClassVar = {"castellanus": 1000, "floccus": 420, "lenticularis": 1100}
    type: Literal["altocumulus"] = "altocumulus"
    coverage: KeyedFraction = default(0.45)
    base: KeyedHeight = default(4000)
    extinction: KeyedExtinction = default(0.16)
    lifetime: Lifetime = default("30 min")


class Altostratus(Rippled, Precipitating, Pouched):
    """A grey sheet at middle height, through which the sun shows as through ground glass."""

    usual_thickness_m = 1500
    type: Literal["altostratus"] = "altostratus"
    coverage: KeyedFraction = default(1)
    base: KeyedHeight = default(3200)
    extinction: KeyedExtinction = default(0.011)
    lifetime: Lifetime = default("1 h")


class Cirrocumulus(Patchy, Trailing):
    """High patches of fine grains and ripples, too thin to have shade."""

    usual_thickness_m = 130
    species_thicknesses_m: ClassVar = {"castellanus": 320, "floccus": 170, "lenticularis": 400}
    type: Literal["cirrocumulus"] = "cirrocumulus"
    coverage: KeyedFraction = default(0.35)
    base: KeyedHeight = default(7500)
    extinction: KeyedExtinction = default(0.04)
    lifetime: Lifetime = default("15 min")


class Cirrostratus(Rippled):
    """A high, milky veil that puts a halo round the sun."""

    usual_thickness_m = 1500
    type: Literal["cirrostratus"] = "cirrostratus"
    species: Literal["fibratus", "nebulosus"] | None = None
    """With striations, or with none."""
    coverage: KeyedFraction = default(1)
    base: KeyedHeight = default(8000)
    extinction: KeyedExtinction = default(0.0007)
    lifetime: Lifetime = default("2 h")
    phase: Phase = default({"g": 0.97, "g2": 0.5, "blend": 0.5, "halo": 0.03})


class Cirrus(Cloud):
    """High streaks of ice."""

    usual_thickness_m = 2300
    species_thicknesses_m: ClassVar = {"uncinus": 3400}
    type: Literal["cirrus"] = "cirrus"
    species: Literal["fibratus", "uncinus", "spissatus", "castellanus", "floccus"] | None = None
    """Long filaments, hooks, dense patches, turrets or tufts. By default the seed picks a mixture."""
    coverage: KeyedFraction = default(0.35)
    base: KeyedHeight = default(8500)
    extinction: KeyedExtinction = default(0.006)
    lifetime: Lifetime = default("1 h")
    phase: Phase = default({"g": 0.75})


class Fog(Cloud):
    """Cloud that lies on the ground. With `base` at 0 it fills the valleys below the origin too."""

    usual_thickness_m = 60
    type: Literal["fog"] = "fog"
    coverage: KeyedFraction = default(0.85)
    base: KeyedHeight = default(0)
    extinction: KeyedExtinction = default(0.025)
    lifetime: Lifetime = default("30 min")


class Contrails(Medium):
    """The trails of aircraft that cross the sky ahead of the camera, and then spread and fade."""

    type: Literal["contrails"] = "contrails"
    count: Annotated[int, Field(ge=1, le=12)] = 4
    """How many there are at a time."""
    base: KeyedHeight = default(9500)
    """The lowest height at which they lie. They take up a kilometre above it."""
    heading: Heading | None = None
    """Of an airway that they all follow, either way. By default each has its own."""
    extinction: KeyedExtinction = default(0.03)
    lifetime: Lifetime = default("20 min")
    """How long a trail lasts, in world time: half a minute in dry air, an hour in moist."""
    wind: Wind | None = None
    """This layer's wind, in place of the scene's."""
    seed: LayerSeed | None = None
    """Picks this layer's clouds, along with `render.seed`. By default it is the layer's place in the list."""
    phase: Phase = default({"g": 0.75})
