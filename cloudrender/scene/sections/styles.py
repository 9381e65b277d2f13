"""Plates, objects, and the list of stylised layers."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default, default_type
from cloudrender.scene.sections.styled_layers import Box, Classic, Dome, Matte, Scroll
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    Extent,
    KeyedAlbedo,
    KeyedHeading,
    KeyedVector,
    Number,
    PicturePath,
    PositiveLength,
)

StyledLayer = Dome | Scroll | Classic | Matte | Box


class Plate(Section):
    """Each picture is scaled to cover the frame, and cropped about its centre."""

    image: PicturePath
    """The foreground. The sky shows where it is transparent."""
    mask: PicturePath | None = None
    """White where the foreground stays, black where the sky shows."""
    backdrop: PicturePath | None = None
    """A picture behind the clouds, in place of the sky."""
    horizon: Annotated[Number, Field(ge=-10, le=10)] | None = None
    """Where the horizon is, from 0 at the frame's top to 1 at its bottom. It sets the default of `camera.pitch`."""
    shadow: KeyedAlbedo = default("#9ba4c0")
    """What a full cloud shadow multiplies the foreground by. `white` turns shadows off."""
    shadow_mask: PicturePath | None = None
    """White where cloud shadows may fall. They fall below the horizon only."""


class Solid(Section):
    position: KeyedVector = default((0, 0, 0))
    """The middle of the object."""
    albedo: KeyedAlbedo = default(0.6)
    """The share of light that it reflects: a number or a colour."""


class SphereObject(Solid):
    """A ball."""

    type: Literal["sphere"] = "sphere"
    radius: Track[PositiveLength] = default(100)
    """Half its width."""


class BoxObject(Solid):
    """An upright block."""

    type: Literal["box"] = "box"
    size: Track[Extent] = default((200, 200, 200))
    """Its edges: east, north and up before it is turned."""
    heading: KeyedHeading = default(0)
    """How far it is turned, clockwise seen from above."""


SceneObject = Annotated[SphereObject | BoxObject, Field(discriminator="type"), default_type("sphere")]
