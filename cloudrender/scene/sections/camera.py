"""The camera."""

from typing import Annotated, Literal

from pydantic import Discriminator, Field, Tag

from cloudrender.scene.base import Section, default
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    SPLINED,
    Angle,
    Coordinate,
    Duration,
    KeyedAngle,
    KeyedDuration,
    KeyedElevation,
    KeyedHeading,
    KeyedLength,
    KeyedVector,
    Number,
)


def _word_or_number(written: object) -> str:
    return "<word>" if isinstance(written, str) and written.isalpha() else "<number>"


Exposure = Annotated[
    Annotated[Literal["auto", "none"], Tag("<word>")]
    | Annotated[Track[Annotated[Number, Field(ge=-20, le=30)]], Tag("<number>")],
    Discriminator(_word_or_number),
]


class Orbit(Section):
    """A circle around a point, at which the camera looks."""

    center: KeyedVector = default((0, 0, 1500))
    """The point."""
    radius: KeyedLength = default(4000)
    """The horizontal distance from it."""
    height: Track[Coordinate] = default(0)
    """How far the camera is above it."""
    azimuth: KeyedAngle = default(180)
    """Where the camera starts, seen from the point, clockwise from north."""
    period: Duration | None = None
    """Video seconds for one turn. The default is one turn over the clip."""
    direction: Literal["clockwise", "counterclockwise"] = "clockwise"
    """Seen from above."""


class Camera(Section):
    position: KeyedVector = default((0, 0, 2))
    """East, north and up from the origin."""
    heading: Annotated[KeyedHeading, SPLINED] = default(0)
    """Clockwise from north."""
    pitch: Annotated[KeyedElevation, SPLINED] | None = None
    """Upward from level. The default is 15, or 0 for `equirectangular` and 90 for `fisheye`."""
    roll: Annotated[KeyedAngle, SPLINED] = default(0)
    """Clockwise, seen from behind the camera."""
    look_at: KeyedVector | None = None
    """A point to look at, in place of `heading` and `pitch`."""
    orbit: Orbit | None = None
    """A circular path, in place of `position`."""
    projection: Literal["perspective", "equirectangular", "fisheye"] = "perspective"
    """How directions map to the picture."""
    fov: Annotated[Track[Annotated[Angle, Field(ge=0.01, le=360)]], SPLINED] | None = None
    """The horizontal field of view. The default is 70, or 180 for `fisheye`; `equirectangular` always shows 360."""
    exposure: Exposure = "auto"
    """`auto`, an EV100, or `none`, which leaves the light in cd/m²."""
    exposure_compensation: Track[Annotated[Number, Field(ge=-20, le=20)]] = default(0)
    """Stops; positive is brighter."""
    shutter: KeyedDuration = default(0)
    """How long the shutter is open, in video time, for motion blur: `1/48` is half a frame at 24 fps."""
