"""Cloud layers that are coloured by hand and not by the light solve."""

from abc import abstractmethod
from collections.abc import Mapping
from itertools import pairwise
from typing import Annotated, Literal

from pydantic import AfterValidator, BeforeValidator, Field

from cloudrender.scene.base import Section, default
from cloudrender.scene.sections.genera import WeatherMap
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    ColourAlpha,
    Duration,
    Fraction,
    Height,
    KeyedColour,
    KeyedExtinction,
    KeyedFraction,
    KeyedHeight,
    KeyedVector,
    Length,
    Number,
    PicturePath,
)

Noise = Literal["value", "simplex", "worley", "cellular"]
Distance = Annotated[Length, Field(ge=1)]
Gain = Track[Annotated[Number, Field(ge=0, le=100)]]


class Stop(Section):
    """One colour of a ramp."""

    at: Fraction
    """The density: 0 at a cloud's edge, 1 in its core."""
    color: ColourAlpha
    """With alpha, if it is to be translucent."""


def _spread_evenly(written: object) -> object:
    stops = [written] if isinstance(written, str) else written
    if not isinstance(stops, list | tuple):
        return stops
    last = max(len(stops) - 1, 1)
    return [
        stop if isinstance(stop, Mapping | Stop) else {"at": index / last, "color": stop}
        for index, stop in enumerate(stops)
    ]


def _rising(stops: tuple[Stop, ...]) -> tuple[Stop, ...]:
    if any(after.at < before.at for before, after in pairwise(stops)):
        raise ValueError("list a ramp's colours in the order of their `at`, lowest first")
    return stops


def _near_then_far(distances_m: tuple[float, float]) -> tuple[float, float]:
    if distances_m[1] < distances_m[0] + 1:
        raise ValueError("the second distance must be at least 1 m greater than the first")
    return distances_m


Ramp = Annotated[
    tuple[Stop, ...], Field(min_length=1, max_length=64), BeforeValidator(_spread_evenly), AfterValidator(_rising)
]


class Styled(Section):
    coverage: KeyedFraction = default(0.4)
    """The fraction of the ground that the layer covers, seen from straight above."""
    size: Distance = default(1500)
    """The width of a typical cloud. The pattern repeats after 16 of them."""
    noise: Noise = "simplex"
    """What the clouds are cut from: `worley` is inverted F1, `cellular` is F2 - F1."""
    detail: KeyedFraction = default(0.5)
    """The weight of each octave of noise against the one before."""
    lifetime: Annotated[Duration, Field(ge=0.01)] = default(1200)
    """The world time in which the shapes change wholly."""
    wind: Wind | None = None
    """This layer's wind, in place of the scene's."""

    @abstractmethod
    def heights_m(self, video_s: float) -> tuple[float, float]:
        """Of its base and its top."""


class Shadowing(Styled):
    shadows: Literal["soft", "hard", "dithered", "none"] = "soft"
    """The kind of shadow that the layer casts on ground, objects and plates."""
    shadow_strength: KeyedFraction = default(0.85)
    """The share of the sunlight that a full shadow takes away."""
    dither_size: Annotated[Length, Field(ge=0.01)] = default(8)
    """Roughly the width of one dot of a `dithered` shadow; at most a sixteenth of `size`."""


class Flat(Shadowing):
    height: Track[Annotated[Height, Field(ge=1)]] = default(1200)
    """The height of the layer overhead."""
    density: Gain = default(1)
    """A multiplier on the density, which rises from 0 at a cloud's edge."""
    sharpness: KeyedFraction = default(0.96)
    """0 for misty edges, 1 for cut ones."""
    horizon_fade: KeyedFraction = default(0.4)
    """The outer share of the layer over which clouds dwindle to nothing."""
    texture: PicturePath | None = None
    """A picture that tiles, in place of `noise`. It spans 16 times `size`, north up, and white is cloud."""
    dither: Annotated[int, Field(ge=0, le=256)] = 0
    """Draws soft edges in Bayer dots this many pixels wide; 0 is off."""

    def heights_m(self, video_s: float) -> tuple[float, float]:
        return self.height.at(video_s), self.height.at(video_s)


class Dome(Flat):
    """Painted clouds on a squashed dome or a plane."""

    type: Literal["dome"] = "dome"
    noise: Noise = "cellular"
    """What the clouds are cut from: `worley` is inverted F1, `cellular` is F2 - F1."""
    detail: KeyedFraction = default(0.35)
    """The weight of each octave of noise against the one before."""
    shape: Literal["dome", "plane"] = "dome"
    """A dome stays centred on the camera and comes down to the ground at `radius`."""
    radius: Track[Distance] = default("12 km")
    """How far the layer reaches."""
    planes: Annotated[int, Field(ge=1, le=64)] = 10
    """How many sheets are stacked to give depth."""
    thickness: KeyedHeight = default(400)
    """The height of the stack."""
    puffs: KeyedFraction = default(0.5)
    """How far round billows swell out of the outlines."""
    relief: KeyedFraction = default(0.6)
    """How far the sides that face the sun move toward the start of the ramp."""
    day: Ramp = default(["#ffffff", "#eef3fc", "#b9c9e8", "#93a8d4"])
    """Colours from a cloud's edge to its core, with the sun above 15 degrees."""
    twilight: Ramp = default(["#ffd9a0", "#ff9e80", "#b8709a", "#62508c"])
    """The same, with the sun on the horizon."""
    night: Ramp = default(["#66749e", "#3d4970", "#252d4e", "#181d38"])
    """The same, with the sun 10 degrees or more below it."""
    clearance: Track[Distance] = default(300)
    """How far from `objects` the clouds start to part."""
    parts_round_land: bool = False
    """Whether they keep that far from hills and mountains too."""
    handover: Annotated[tuple[Length, Length], AfterValidator(_near_then_far)] | None = None
    """Two distances, between which the volumetric layer listed just before fades out and this one fades in."""


class Scroll(Flat):
    """Soft clouds in an exponential fake perspective, for the sky of a plate."""

    type: Literal["scroll"] = "scroll"
    sharpness: KeyedFraction = default(0.65)
    """0 for misty edges, 1 for cut ones."""
    perspective: Track[Annotated[Number, Field(ge=1.1, le=100)]] = default(8)
    """How many times farther the clouds are at the horizon than 27 degrees above it."""
    color: KeyedColour = default("#8f9cc0")
    """The colour of a cloud's body."""
    light_color: KeyedColour = default("#fff8ee")
    """The colour of its edges and sunward sides."""
    opacity: KeyedFraction = default(1)
    """Of its densest parts."""


class Marched(Styled):
    base: KeyedHeight = default(1000)
    """The height of the underside."""
    top: KeyedHeight = default(2200)
    """The height of the upper side."""
    reach: Track[Annotated[Length, Field(ge=10, le=400_000)]] = default("30 km")
    """The distance at which the layer has faded away."""

    def heights_m(self, video_s: float) -> tuple[float, float]:
        return self.base.at(video_s), self.top.at(video_s)


class Lobes(Section):
    """Two Henyey-Greenstein lobes."""

    forward: Annotated[Number, Field(ge=0, le=0.99)] = 0.6
    """The mean cosine of the lobe toward the sun."""
    backward: Annotated[Number, Field(ge=0, le=0.99)] = 0.2
    """The same, away from the sun."""
    backward_share: Fraction = 0.6
    """The weight of the backward lobe."""


class Lit(Shadowing):
    extinction: KeyedExtinction = default(0.03)
    """In a cloud's core."""
    taper: KeyedFraction = default(0.6)
    """The height profile: 0 makes clouds as round below as above, 1 makes heaps on flat bases."""
    erosion: KeyedFraction = default(0.35)
    """How deeply fine noise carves the edges."""
    wisps: KeyedFraction = default(0.3)
    """How far the edges fray into thin veils."""
    sun_color: KeyedColour = default((1.5, 1.4, 1.25))
    """The colour of sunlit cloud; above 1 is brighter than white."""
    ambient_color: KeyedColour = default((0.3, 0.38, 0.55))
    """The colour of shaded cloud at the top of the layer. At its base it is half as bright."""
    absorption: Gain = default(0.25)
    """A multiplier on the extinction toward the sun: higher gives darker shade."""
    lobes: Lobes = default({})
    """How the sunlight is spread over directions."""
    powder: KeyedFraction = default(0.4)
    """How much thin cloud darkens, seen with the sun behind the camera."""
    silver_lining: Gain = default(1)
    """How much thin cloud brightens, seen against the sun."""


class Classic(Lit, Marched):
    """An endless layer of noise, lit by a short march toward the sun."""

    type: Literal["classic"] = "classic"
    weather_map: WeatherMap | None = None
    """Where the clouds are; by default, everywhere."""
    ray_spacing: Annotated[int, Field(ge=1, le=8)] = 1
    """Pixels from one ray to the next: 2 marches a quarter as many, and enlarges the result."""
    detail_reach: Distance | None = None
    """The distance beyond which the fine octaves are left out, which saves time. By default they never are."""


class Matte(Marched):
    """An unlit layer: its density in grey, and its opacity in alpha."""

    type: Literal["matte"] = "matte"
    extinction: KeyedExtinction = default(0.015)
    """At density 1."""
    grey: Literal["density", "opacity"] = "density"
    """What the grey shows. With `opacity`, it equals alpha."""
    modulation: KeyedFraction = default(0)
    """The strength of a slow swell, several clouds wide, that gathers them into banks and clears the sky between."""


class Box(Lit):
    """Billows in a box, lit through a shadow map."""

    type: Literal["box"] = "box"
    noise: Noise = "worley"
    """What the clouds are cut from: `worley` is inverted F1, `cellular` is F2 - F1."""
    coverage: KeyedFraction = default(0.7)
    """The fraction of the box's floor that clouds cover, away from its walls."""
    origin: KeyedVector = default((-3000, 2000, 1000))
    """The lowest corner of the box."""
    extent: Track[tuple[Distance, Distance, Distance]] = default((6000, 6000, 2000))
    """The edges of the box: east, north and up."""

    def heights_m(self, video_s: float) -> tuple[float, float]:
        return self.origin.at(video_s)[2], self.origin.at(video_s)[2] + self.extent.at(video_s)[2]
