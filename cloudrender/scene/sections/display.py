"""From light to the colours of a PNG or a video."""

from typing import Literal

from cloudrender.scene.base import Section


class Display(Section):
    tone_curve: Literal["filmic"] = "filmic"
    """How bright light is fitted into the display's range."""
