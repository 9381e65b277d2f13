"""Layers whose density is given outright, and how cloud scatters light."""

from dataclasses import replace
from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Field, model_validator

from cloudrender.formats.layout import BadField, Layout, Units
from cloudrender.formats.volumes import survey_volumes
from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.sequences import FileSequence, velocities_beside
from cloudrender.scene.spelling.units import MICROMETRES
from cloudrender.scene.track import SPLINE, Track
from cloudrender.scene.values import (
    AssetFiles,
    Duration,
    Extent,
    Fraction,
    KeyedExtinction,
    KeyedFraction,
    KeyedHeight,
    KeyedVector,
    NonNegative,
    Number,
    PositiveLength,
)

MeanCosine = Annotated[Number, Field(ge=-0.99, le=0.99)]


class Phase(Section):
    """Water droplets, unless `g` asks for Henyey-Greenstein lobes."""

    diameter: Annotated[float, Field(ge=5, le=50), BeforeValidator(MICROMETRES.read)] | None = None
    """Of the droplets, in micrometres; 15 unless given. Larger ones give a tighter, brighter silver lining."""
    g: MeanCosine | None = None
    """The mean cosine of a Henyey-Greenstein lobe: 0 scatters evenly, 0.85 is like a cloud."""
    g2: MeanCosine | None = None
    """The mean cosine of a second lobe, usually a backward one such as -0.3."""
    blend: Fraction = 0.1
    """The second lobe's share of the light."""
    halo: Annotated[Fraction, Field(le=0.3)] = 0
    """The share of the light that ice prisms turn into the ring at 22°."""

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
    """Densities from a file, or from a sequence of them."""

    type: Literal["grid"] = "grid"
    file: AssetFiles
    """A `.npy` or `.npz` indexed `[z, y, x]`, a `.vdb` or a `.nc`; or numbered files, such as `cloud.####.npy`."""
    field: str | None = None
    """The grid of a VDB, or the variable of a NetCDF file. The default is its density or its cloud water."""
    up: Literal["y", "z"] | None = None
    """The upward axis of a VDB. The default is y for Houdini's files, and otherwise z."""
    units: Units | None = None
    """Of the values, where the file does not say. With units, they give the extinction, and `extinction` is 1."""
    effective_radius: Annotated[float, Field(ge=1, le=1000), BeforeValidator(MICROMETRES.read)] = 10
    """Of the droplets or crystals, for turning water content into extinction."""
    origin: KeyedVector = default((-500, -500, 1000))
    """The lowest corner of the box that the grid fills. A VDB or a NetCDF file has its own."""
    size: Extent = (1000, 1000, 1000)
    """The edges of the box. A VDB or a NetCDF file has its own."""
    interval: Annotated[Duration, Field(ge=0.001)] | None = None
    """World seconds from one file to the next. The default is a NetCDF file's own times, or a file for each frame."""
    velocity_scale: NonNegative = 1
    """A factor on the velocities along which a sequence is blended; with 0 each file fades into the next."""
    drift: bool = False
    """Whether the scene's wind carries the box along."""
    wind: Wind | None = None
    """A wind of its own that carries the box along."""
    detail: KeyedFraction = default(0)
    """How deeply billowy noise carves the cloud's edges, to give a coarse grid fine detail."""
    detail_size: PositiveLength | None = None
    """The width of the largest billows; four cells unless given."""

    def layout(self) -> Layout:
        file = self.file
        if isinstance(file, Path):
            return survey_volumes([file], (), self.field, self.up, self.units is not None)
        return file.layout or survey_volumes(
            file.paths, file.velocity_paths, self.field, self.up, self.units is not None
        )

    @model_validator(mode="after")
    def _completed_by_the_file(self) -> Self:
        """What the file decides is spelt out, so that it counts in the fingerprint."""
        grid, file = self, self.file
        try:
            if isinstance(file, FileSequence) and not file.layout:
                if file.paths[0].suffix.lower() in (".npy", ".npz") and self.interval and self.velocity_scale:
                    file = replace(file, velocity_paths=velocities_beside(file.paths))
                file = replace(file, layout=self.model_copy(update={"file": file}).layout())
                grid = self.model_copy(update={"file": file})
            layout = grid.layout()
        except ValueError as error:
            raise KeyProblem("field" if isinstance(error, BadField) else "file", str(error)) from None
        self._check_keys_apply(layout)
        own: dict[str, object] = {}
        if units := self.units or layout.units:
            own |= {"units": units, "extinction": Track((0.0,), (1.0,), (None,))}
        if layout.origin_m and layout.size_m:
            own |= {"origin": Track((0.0,), (layout.origin_m,), (None,), SPLINE), "size": layout.size_m}
            fits = min(layout.size_m) >= 0.001 and max(map(abs, layout.origin_m + layout.size_m)) <= limits.MAX_LENGTH_M
            if not fits and not self.model_fields_set >= {"origin", "size"}:
                raise KeyProblem("file", "puts its box out of reach, or makes it too small; give origin and size")
        given = {name for name in self.model_fields_set if getattr(self, name) is not None}
        return grid.model_copy(update={name: value for name, value in own.items() if name not in given})

    def _check_keys_apply(self, layout: Layout) -> None:
        if self.field is not None and layout.format == "npy":
            raise KeyProblem("field", "is for .vdb and .nc files, which hold several; remove it")
        if self.up and layout.format != "vdb":
            raise KeyProblem("up", "is for .vdb files; remove it, and store other grids with z up")
        if self.interval and isinstance(self.file, Path) and layout.count == 1:
            raise KeyProblem("interval", "is for a sequence, but file names one instant; write it as cloud.####.npy")
