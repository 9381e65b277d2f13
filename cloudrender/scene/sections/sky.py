"""The air."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene.base import Section, default
from cloudrender.scene.track import Track
from cloudrender.scene.values import KeyedColour, KeyedFraction, KeyedNonNegative, Length, Number

_Strength = Track[Annotated[Number, Field(ge=0, le=100)]]


class Sky(Section):
    model: Literal["physical", "gradient", "uniform"] = "physical"
    """`gradient` is painted from the colours below. `uniform` has no air and no sun disc, and sends `luminance` from
    every direction."""
    aerosol_depth: Track[Annotated[Number, Field(ge=0, le=10)]] = default(0.05)
    """Vertical optical depth of haze at 550 nm: 0.02 is alpine air, 0.3 a hazy summer day."""
    visibility: Track[Annotated[Length, Field(ge=1000)]] | None = None
    """How far one sees over the lowest land, in place of `aerosol_depth`. For less than 1 km, add a `fog` layer."""
    stars: _Strength = default(1)
    """Multiplies the light of the stars and the Milky Way; 0 leaves them out."""
    luminance: KeyedNonNegative = default(1)
    """Of a `uniform` sky, in cd/m²."""
    zenith_color: KeyedColour = default((0.12, 0.3, 0.8))
    """Of a `gradient` sky, straight up."""
    horizon_color: KeyedColour = default((0.5, 0.68, 0.92))
    """Of a `gradient` sky, at the horizon."""
    haze_color: KeyedColour = default((0.8, 0.85, 0.9))
    """Of a `gradient` sky's band of haze along the horizon."""
    horizon_haze: KeyedFraction = default(0.5)
    """How much of `haze_color` a `gradient` sky has at the horizon. Distant things fade with it; 0 is clear."""
    sun_color: KeyedColour = default((1, 0.92, 0.78))
    """Under a `gradient` sky, the colour of a white surface that faces the sun, and of the glow."""
    sun_glow: _Strength = default(1)
    """The strength of a `gradient` sky's glow around the sun; 0 leaves out the disc too."""
