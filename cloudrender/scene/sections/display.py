"""From light to the colours of a PNG or a video."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default
from cloudrender.scene.track import Track
from cloudrender.scene.values import Number


class Display(Section):
    """None of this touches an EXR."""

    tone_curve: Literal["filmic", "neutral", "reinhard", "linear"] | None = None
    """How light is fitted into the display's range. `filmic` is a camera's look; `neutral` keeps colours as they are
    and rounds off only the highlights; `reinhard` is x / (1 + x); `linear` clips. The default is `filmic`, or
    `neutral` under a `gradient` sky."""
    contrast: Track[Annotated[Number, Field(ge=0.25, le=4)]] = default(1)
    """Above 1 spreads the tones away from middle grey."""
    saturation: Track[Annotated[Number, Field(ge=0, le=4)]] = default(1)
    """0 is black and white."""
    white_balance: Track[Annotated[Number, Field(ge=2500, le=25000)]] | None = None
    """The colour temperature, in kelvin, of the light that comes out white; higher gives a warmer picture, and 6500
    changes nothing. By default a `physical` sky is balanced by the height of the sun."""
    bloom: Track[Annotated[Number, Field(ge=0, le=10)]] | None = None
    """The glow that a lens puts around bright light; 0 is none. The default is 1 under a `physical` sky, else 0."""
    vignette: Track[Annotated[Number, Field(ge=0, le=8)]] = default(0)
    """By how many stops the corners are darker than the middle; a kit lens has about 0.7."""
    sharpen: Track[Annotated[Number, Field(ge=0, le=5)]] = default(0)
    """The strength of an unsharp mask one pixel wide; a camera's JPEG has about 0.7."""
    grain: Track[Annotated[Number, Field(ge=0, le=0.5)]] = default(0)
    """A sensor's noise, new in each frame: its deviation at middle grey, as a share of the light. It is mottled, in
    colour too. A photograph by day has about 0.014."""
