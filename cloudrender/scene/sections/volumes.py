"""Layers whose density is given outright, and how cloud scatters light."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import (
    Extent,
    GridPath,
    KeyedExtinction,
    KeyedFraction,
    KeyedHeight,
    KeyedVector,
    Number,
)


class Phase(Section):
    g: Annotated[Number, Field(gt=-1, lt=1)] = 0.85
    """The mean cosine of one Henyey-Greenstein lobe."""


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
