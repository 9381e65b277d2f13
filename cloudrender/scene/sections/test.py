"""How a scene is tested against its references."""

from typing import Annotated, Literal

from pydantic import BeforeValidator, Field

from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.sections.output import FrameNumber, Size
from cloudrender.scene.values import Number
from cloudrender.tolerance import Tolerance

_MAX_TEST_FRAMES = 1000

FrameChoice = FrameNumber | Literal["first", "middle", "last"]
FlipError = Annotated[Number, Field(ge=0, le=1)]


def _listed(value: object) -> object:
    return [value] if isinstance(value, int | str) else value


class TestTolerance(Section):
    mean: FlipError = Tolerance.mean
    """The most that the FLIP error may average over the picture."""
    local: FlipError = Tolerance.local
    """The most that the FLIP error may average over any 8x8 window."""
    exact: bool = False
    """Every value must be equal, which holds on one machine only."""


class Test(Section):
    frames: Annotated[
        tuple[FrameChoice, ...], Field(min_length=1, max_length=_MAX_TEST_FRAMES), BeforeValidator(_listed)
    ] = ("first", "last")
    """The frames to compare: a list of numbers, `first`, `middle` and `last`."""
    size: Size | None = None
    """The size at which they are rendered. By default `output.size`, shrunk to 192 pixels on its longer side."""
    samples: Annotated[int, Field(ge=1, le=limits.MAX_SAMPLES)] | None = None
    """Samples a pixel. By default the scene's own, but 16 in place of a higher `render.samples` or `path`'s preset."""
    tolerance: TestTolerance = default({})
    """How far a frame may stray from its reference."""
