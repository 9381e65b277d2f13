"""The air."""

from typing import Literal

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import KeyedNonNegative


class Sky(Section):
    model: Literal["physical", "gradient", "uniform"] = "physical"
    """`uniform` has no air and no sun disc, and sends `luminance` from every direction."""
    luminance: KeyedNonNegative = default(1)
    """Of a `uniform` sky, in cd/m²."""
    aerosol_depth: KeyedNonNegative = default(0.08)
    """Vertical optical depth of haze at 550 nm."""
