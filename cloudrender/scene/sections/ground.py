"""What lies below the sky."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default, default_type
from cloudrender.scene.values import (
    KeyedAlbedo,
)


class FlatGround(Section):
    """A plain Lambertian surface."""

    type: Literal["flat"] = "flat"
    albedo: KeyedAlbedo = default(0.15)
    """The share of light that it reflects: a number or a colour."""


class NoGround(Section):
    """Nothing below."""

    type: Literal["none"] = "none"


Ground = Annotated[FlatGround | NoGround, Field(discriminator="type"), default_type("flat")]
