"""What is asked of the renderer, and what it gives back."""

from dataclasses import dataclass, field
from typing import Any, Literal

import numpy as np
from numpy.typing import NDArray

Encoding = Literal["srgb8", "srgb16", "linear"]


@dataclass(frozen=True)
class Request:
    """How a frame is to be delivered. None of it changes the picture."""

    encoding: Encoding = "srgb8"
    layers: bool = False
    debug: bool = False
    profile: bool = False


@dataclass(frozen=True)
class Frame:
    """One finished frame. Row 0 is the top."""

    number: int
    pixels: NDArray[Any]
    """[row, column, RGB], or RGBA with `output.transparent`.

    `srgb8` and `srgb16` are tone-mapped unsigned integers with straight alpha.
    `linear` is float32 Rec.709 with exposure applied and premultiplied alpha.
    """
    layers: dict[str, NDArray[np.float32]] = field(default_factory=dict)
    """With `Request.layers`: `depth` in metres, `cloud_opacity` and `ground_shadow`, each [row, column]."""
    debug: dict[str, NDArray[np.uint8]] = field(default_factory=dict)
    """With `Request.debug`: an RGB picture of what each pass made, by the pass's name."""
    seconds: dict[str, float] = field(default_factory=dict)
    """With `Request.profile`: the time that each pass took, by the pass's name."""
