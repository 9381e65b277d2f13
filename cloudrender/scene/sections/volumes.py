"""Layers whose density is given outright, and how cloud scatters light."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from cloudrender.scene.base import Section, default
from cloudrender.scene.spelling import units
from cloudrender.scene.values import (
    Extent,
    Fraction,
    GridPath,
    KeyedExtinction,
    KeyedFraction,
    KeyedHeight,
    KeyedVector,
    Number,
    PositiveLength,
)

MeanCosine = Annotated[Number, Field(ge=-0.99, le=0.99)]


class Phase(Section):
    """Water droplets, unless `g` asks for Henyey-Greenstein lobes."""

    diameter: Annotated[float, Field(ge=5, le=50), BeforeValidator(units.MICROMETRES.read)] | None = None
    """Of the droplets, in micrometres; 15 unless given. Larger ones give a tighter, brighter silver lining."""
    g: MeanCosine | None = None
    """The mean cosine of a Henyey-Greenstein lobe: 0 scatters evenly, 0.85 is like a cloud."""
    g2: MeanCosine | None = None
    """The mean cosine of a second lobe, usually a backward one such as -0.3."""
    blend: Fraction = 0.1
    """The second lobe's share of the light."""

    @model_validator(mode="after")
    def _is_of_one_kind(self) -> Self:
        if self.g is not None and self.diameter is not None:
            raise ValueError("give either `diameter` for droplets or `g` for a lobe, not both")
        if self.g is None and self.g2 is not None:
            raise ValueError("`g2` is a second lobe; give the first as `g`")
        return self


class Medium(Section):
    extinction: KeyedExtinction = default(0.05)
    """At density 1."""
    albedo: KeyedFraction = default(1)
    """Single-scattering albedo."""
    phase: Phase = default({})
    """How scattered light is spread over directions."""


class Slab(Medium):
    """A uniform, endless layer."""

    type: Literal["slab"] = "slab"
    base: KeyedHeight = default(1000)
    """The height of the underside."""
    top: KeyedHeight = default(1500)
    """The height of the upper side."""


class Grid(Medium):
    """Densities from a file."""

    type: Literal["grid"] = "grid"
    file: GridPath
    """A `.npy`, or a `.npz` with one array, indexed `[z, y, x]`."""
    origin: KeyedVector = default((-500, -500, 1000))
    """The lowest corner of the box that the grid fills."""
    size: Extent = (1000, 1000, 1000)
    """The edges of the box."""
    detail: KeyedFraction = default(0)
    """How deeply billowy noise carves the cloud's edges, to give a coarse grid fine detail."""
    detail_size: PositiveLength | None = None
    """The width of the largest billows; four cells unless given."""
