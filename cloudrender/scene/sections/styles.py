"""Plates, objects, and the list of stylised layers."""

from pathlib import Path
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from cloudrender.formats.video import is_video, survey_video
from cloudrender.scene.base import Section, default, default_type
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.styled_layers import Box, Classic, Dome, Matte, Scroll
from cloudrender.scene.track import Track
from cloudrender.scene.values import (
    Extent,
    Footage,
    KeyedAlbedo,
    KeyedHeading,
    KeyedVector,
    Number,
    PositiveLength,
)

StyledLayer = Dome | Scroll | Classic | Matte | Box


class Plate(Section):
    """Each picture is scaled to cover the frame, and cropped about its centre.

    It may be a still, a video, or numbered files such as `plate.####.png`, one for each frame.
    """

    image: Footage
    """The foreground. The sky shows where it is transparent."""
    mask: Footage | None = None
    """White where the foreground stays, black where the sky shows."""
    backdrop: Footage | None = None
    """A picture behind the clouds, in place of the sky."""
    horizon: Annotated[Number, Field(ge=-10, le=10)] | None = None
    """Where the horizon is, from 0 at the frame's top to 1 at its bottom. It sets the default of `camera.pitch`."""
    shadow: KeyedAlbedo = default("#9ba4c0")
    """What a full cloud shadow multiplies the foreground by. `white` turns shadows off."""
    shadow_mask: Footage | None = None
    """White where cloud shadows may fall. They fall below the horizon only."""

    @model_validator(mode="after")
    def _video_shows_sky(self) -> Self:
        image = self.image
        if not self.mask and isinstance(image, Path) and is_video(image) and not survey_video(image).has_alpha:
            raise KeyProblem(
                "image", "is a video without alpha, so no sky would show; give mask, black where the sky is"
            )
        return self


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
