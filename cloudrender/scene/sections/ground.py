"""What lies below the sky."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import AfterValidator, Field, model_validator

from cloudrender.formats.elevation import is_srtm, srtm_bounds, survey_map
from cloudrender.formats.georeference import Degrees
from cloudrender.scene.base import Section, default, default_type
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.location import Latitude, Longitude
from cloudrender.scene.track import Track
from cloudrender.scene.values import AssetPath, Coordinate, Fraction, KeyedAlbedo, KeyedSpeed, Length, PicturePath

USUAL_MAP_HEIGHT_M = 1500
_LEAST_SIDE_M, _MOST_SIDE_M = 100, 2_000_000


def _check_map(path: Path) -> Path:
    return survey_map(path).path


Altitude = Annotated[Coordinate, Field(ge=-10_000, le=20_000)]
Relief = Annotated[Length, Field(le=10_000)]
Spacing = Annotated[Length, Field(ge=200, le=50_000)]
Side = Annotated[Length, Field(ge=_LEAST_SIDE_M, le=_MOST_SIDE_M)]
MapPath = Annotated[AssetPath, AfterValidator(_check_map)]


class FlatGround(Section):
    """A plain Lambertian surface."""

    type: Literal["flat"] = "flat"
    albedo: KeyedAlbedo = default(0.15)
    """The share of light that it reflects: a number or a colour."""


class NoGround(Section):
    """Nothing below."""

    type: Literal["none"] = "none"


class Watered(Section):
    water_color: KeyedAlbedo = default((0.022, 0.046, 0.088))
    """The share of light that comes back out of deep water."""
    water_wind: KeyedSpeed | None = None
    """The wind that raises waves; 0 gives a mirror. The default is `wind.speed` at sea, and a sixth of it on a lake."""


class Sea(Watered):
    """Open water at z = 0."""

    type: Literal["water"] = "water"


class Terrain(Watered):
    water_level: Track[Altitude] | None = None
    """Land below this z lies under water."""
    forest: Fraction = default(0.3)
    """Roughly the share of the land below the tree line that is forest."""
    fields: bool = True
    """Whether gentle, low land is farmed, with hedges and copses."""
    tree_line: Altitude = default(1000)
    """The z above which no trees grow."""
    snow_line: Track[Altitude] = default(1700)
    """The z above which snow lies."""


class ProceduralTerrain(Terrain):
    height: Relief
    spacing: Spacing
    lookout: Annotated[Length, Field(le=2000)] = default(160)
    """The height of the hill at the origin: the lowest valleys lie this far below z = 0."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    """Picks another landscape."""


class Plain(ProceduralTerrain):
    """Level countryside: fields, hedges and woods."""

    type: Literal["plain"] = "plain"
    height: Relief = default(250)
    """From the lowest valleys to the highest rises."""
    spacing: Spacing = default(4000)
    """The usual distance from one valley to the next."""
    forest: Fraction = default(0.1)
    """Roughly the share of the land that is forest."""


class Hills(ProceduralTerrain):
    """Rounded, wooded hills with farmed valleys."""

    type: Literal["hills"] = "hills"
    height: Relief = default(700)
    """From the lowest valleys to the highest tops."""
    spacing: Spacing = default(4000)
    """The usual distance from one valley to the next."""


class Mountains(ProceduralTerrain):
    """Eroded ridges and valleys, with forest, rock, scree and snow."""

    type: Literal["mountains"] = "mountains"
    height: Relief = default(3400)
    """From the lowest valleys to the highest peaks."""
    spacing: Spacing = default(6000)
    """The usual distance from one valley to the next."""
    forest: Fraction = default(0.7)
    """Roughly the share of the land below the tree line that is forest."""


class Heightmap(Terrain):
    """Land from a map of its heights: a survey of real terrain, or a picture with north at the top."""

    type: Literal["heightmap"] = "heightmap"
    file: MapPath
    """A GeoTIFF, an SRTM `.hgt`, a `.r16`, a `.r32`, an EXR, or a picture in which white is high."""
    encoding: Literal["metres", "mapbox", "terrarium"] | None = None
    """For a file that does not say: its numbers are metres, or heights packed into R, G and B as in web tiles."""
    bounds: tuple[Longitude, Latitude, Longitude, Latitude] | None = None
    """For a file that does not say where on Earth it lies: its west, south, east and north edges."""
    width: Side = default("20 km")
    """The land that it covers from west to east. A georeferenced map has its own."""
    center: tuple[Coordinate, Coordinate] = default((0, 0))
    """Where its centre lies, east and north of the origin. A georeferenced map puts `location` at the origin."""
    height: Relief | None = default(USUAL_MAP_HEIGHT_M)
    """From black to white, or from the least number to the greatest. A map in metres has its own."""
    base: Altitude | None = None
    """The z of black, of the least number, or of a map's own 0 m. The default puts the origin's ground at z = 0."""
    color_file: PicturePath | None = None
    """An sRGB picture of the same land from above, in place of its fields, trees, rock and snow."""

    @model_validator(mode="after")
    def _completed_by_the_file(self) -> Self:
        """What the file decides is spelt out, so that it counts in the fingerprint and outlasts the file's name."""
        own: dict[str, object] = {}
        bounds = self.bounds
        if bounds and (bounds[1] >= bounds[3] or bounds[0] == bounds[2]):
            raise KeyProblem("bounds", "must be [west, south, east, north], with south below north")
        if is_srtm(self.file) and not bounds:
            bounds = own["bounds"] = srtm_bounds(self.file)
            if not bounds and "width" not in self.model_fields_set:
                raise KeyProblem("file", "is not named after its corner, as N46E008.hgt is; rename it, or give bounds")
        source = survey_map(self.file, bounds)
        if (source.is_in_metres or self.encoding) and "height" not in self.model_fields_set:
            own["height"] = None
        if source.georeference and "width" not in self.model_fields_set:
            width_m = own["width"] = round(source.georeference.size_m[0], 2)
            if not _LEAST_SIDE_M <= width_m <= _MOST_SIDE_M:
                limit = f"{_LEAST_SIDE_M} m to {_MOST_SIDE_M // 1000} km"
                raise KeyProblem("file", f"covers {width_m:,.0f} m, and the limits are {limit}; crop it, or give width")
        return self.model_copy(update=own)

    def place_of_origin(self) -> Degrees | None:
        """That of the map's centre if the origin is off the map; None if the map does not say."""
        georeference = survey_map(self.file, self.bounds).georeference
        if georeference is None or not georeference.is_known:
            return None
        offset_m = -complex(*self.center) * georeference.size_m[0] / self.width
        return georeference.place_at(offset_m) or georeference.place_at(0)

    def with_origin_at(self, place: Degrees) -> Self:
        """Moved so, if the map shows that place and `center` is left open."""
        georeference = None if "center" in self.model_fields_set else survey_map(self.file, self.bounds).georeference
        offset_m = georeference.offset_m(place) if georeference and georeference.is_known else None
        if georeference is None or offset_m is None:
            return self
        center_m = -offset_m * self.width / georeference.size_m[0]
        return self.model_copy(update={"center": (round(center_m.real, 1) + 0.0, round(center_m.imag, 1) + 0.0)})


Ground = Annotated[
    Plain | Hills | Mountains | Heightmap | Sea | FlatGround | NoGround,
    Field(discriminator="type"),
    default_type("plain"),
]
