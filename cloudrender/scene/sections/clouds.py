"""Cloud layers."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import default, default_type
from cloudrender.scene.sections.styles import StyledLayer
from cloudrender.scene.sections.volumes import Grid, Medium, Slab
from cloudrender.scene.sections.wind import Wind
from cloudrender.scene.values import (
    KeyedFraction,
    KeyedHeight,
)


class Cumulus(Medium):
    """Heaps with flat bases."""

    type: Literal["cumulus"] = "cumulus"
    coverage: KeyedFraction = default(0.35)
    """The fraction of the ground that the layer covers, seen from straight above."""
    base: KeyedHeight = default(1000)
    """The height of the bases."""
    top: KeyedHeight = default(2400)
    """The height of the tallest tops."""
    wind: Wind | None = None
    """This layer's wind, in place of the scene's."""


Layer = Annotated[Cumulus | Slab | Grid | StyledLayer, Field(discriminator="type"), default_type("cumulus")]
