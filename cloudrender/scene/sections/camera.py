"""The camera."""

from typing import Annotated, Literal, Self

from pydantic import BeforeValidator, Discriminator, Field, Tag, model_validator

from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.spelling import units
from cloudrender.scene.spelling.sizes import read_point
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    SPLINED,
    Angle,
    Coordinate,
    Duration,
    Heading,
    KeyedAngle,
    KeyedElevation,
    KeyedFraction,
    KeyedHeading,
    KeyedVector,
    Length,
)

_WIDEST_PERSPECTIVE_DEG = 179


def _word_or_number(written: object) -> str:
    return "<word>" if isinstance(written, str) and written.isalpha() else "<number>"


Stops = Annotated[float, Field(ge=-20, le=30), BeforeValidator(units.STOPS.read)]
Exposure = Annotated[
    Annotated[Literal["auto", "none"], Tag("<word>")] | Annotated[Track[Stops], Tag("<number>")],
    Discriminator(_word_or_number),
]
_Across = Annotated[Coordinate, Field(ge=-limits.MAX_CAMERA_RANGE_M, le=limits.MAX_CAMERA_RANGE_M)]
_Up = Annotated[Coordinate, Field(ge=-limits.MAX_CAMERA_HEIGHT_M, le=limits.MAX_CAMERA_HEIGHT_M)]
KeyedPosition = Annotated[Track[Annotated[tuple[_Across, _Across, _Up], BeforeValidator(read_point)]], SPLINED]


class Orbit(Section):
    """A circle around a point, at which the camera looks unless `look_at`, `heading` or `pitch` says otherwise."""

    center: KeyedPosition = default((0, 0, 1500))
    """The point."""
    radius: Track[Annotated[Length, Field(le=limits.MAX_CAMERA_RANGE_M)]] = default(4000)
    """The horizontal distance from it."""
    height: Track[_Up] = default(0)
    """How far the camera is above it."""
    azimuth: Heading = 180
    """Where the camera starts, seen from the point, clockwise from north."""
    period: Annotated[Duration, Field(ge=0.001)] | None = None
    """Video seconds for one turn. The default is one turn over the clip."""
    direction: Literal["clockwise", "counterclockwise"] = "clockwise"
    """Seen from above."""


class Camera(Section):
    RIVALS = (("position", "orbit"), ("heading", "look_at"), ("pitch", "look_at"))

    position: KeyedPosition = default((0, 0, 2))
    """East, north and up from the origin."""
    heading: Annotated[KeyedHeading, SPLINED] | None = None
    """Clockwise from north, or a compass point such as `SW`. The default is north."""
    pitch: Annotated[KeyedElevation, SPLINED] | None = None
    """Upward from level. By default 15, or what `plate.horizon` gives; 0 for `equirectangular`, 90 for `fisheye`."""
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
    exposure_compensation: Track[Annotated[Stops, Field(le=20)]] = default(0)
    """Stops; positive is brighter."""
    polariser: KeyedFraction = default(0)
    """How much of the polarised light of a `physical` sky a filter takes out. It deepens the blue at right angles to
    the sun, and is turned to do so most in the middle of the picture."""
    shutter: Track[Annotated[Duration, Field(le=10)]] = default(0)
    """How long the shutter is open, in video time, for motion blur: `1/48` is half a frame at 24 fps."""

    @model_validator(mode="after")
    def _fov_fits_the_projection(self) -> Self:
        if self.projection == "perspective" and self.fov and max(self.fov.values) > _WIDEST_PERSPECTIVE_DEG:
            message = (
                f"must be at most {_WIDEST_PERSPECTIVE_DEG} degrees in perspective; for more, use projection: fisheye"
            )
            raise KeyProblem("fov", message)
        return self
