"""What lies below the sky."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default, default_type
from cloudrender.scene.track import Track
from cloudrender.scene.values import Coordinate, Fraction, KeyedAlbedo, KeyedSpeed, Length, PicturePath

Altitude = Annotated[Coordinate, Field(ge=-10_000, le=20_000)]
Relief = Annotated[Length, Field(le=10_000)]
Spacing = Annotated[Length, Field(ge=200, le=50_000)]
Side = Annotated[Length, Field(ge=100, le=2_000_000)]


class FlatGround(Section):
    """A plain Lambertian surface."""

    type: Literal["flat"] = "flat"
    albedo: KeyedAlbedo = default(0.15)
    """The share of light that it reflects: a number or a colour."""


class NoGround(Section):
    """Nothing below."""

    type: Literal["none"] = "none"


class Watered(Section):
    water_color: KeyedAlbedo = default((0.004, 0.013, 0.02))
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
    """Land from a picture of its heights, with north at the top."""

    type: Literal["heightmap"] = "heightmap"
    file: PicturePath
    """An 8- or 16-bit grey picture; white is high."""
    width: Side = default("20 km")
    """The land that it covers from west to east. Its pixels are square."""
    center: tuple[Coordinate, Coordinate] = default((0, 0))
    """Where its centre lies, east and north of the origin."""
    height: Relief = default(1500)
    """From black to white."""
    base: Altitude | None = None
    """The z of black. The default puts the ground at the origin at z = 0."""
    color_file: PicturePath | None = None
    """An sRGB picture of the same land from above, in place of its fields, trees, rock and snow."""


Ground = Annotated[
    Plain | Hills | Mountains | Heightmap | Sea | FlatGround | NoGround,
    Field(discriminator="type"),
    default_type("plain"),
]
