"""How the picture is computed."""

from typing import Annotated, Literal

from pydantic import Field

from cloudrender.scene import limits
from cloudrender.scene.base import Section


class Render(Section):
    quality: Literal["draft", "standard", "final"] = "standard"
    """The trade between time and noise."""
    integrator: Literal["march", "path"] = "march"
    """`march` is the fast raymarcher; `path` is the path tracer."""
    samples: Annotated[int, Field(ge=1, le=limits.MAX_SAMPLES)] | None = None
    """Samples a pixel; overrides what `quality` picks."""
    seed: Annotated[int, Field(ge=0, lt=2**32)] = 0
    """Another seed gives another day: other clouds of the same kind, and other haze."""
    exact_bounces: Annotated[int, Field(ge=2, le=10_000)] | None = None
    """For `path`: after so many scatterings a walk takes fewer, longer steps, which is nearly true and far less noisy.

    By default every scattering is traced.
    """
    denoise: bool = False
    """Runs Intel Open Image Denoise, which makes `path` fit for a still. It needs the `denoise` extra."""
    interpolate: bool = True
    """Where a `standard` or `draft` clip changes slowly, most frames are blended from rendered ones on either side.

    `false` renders every frame, as `samples` and `reprojection` do.
    """
    reprojection: Annotated[int, Field(ge=0, le=64)] = 0
    """Smooths a clip's noise by blending each frame with those before it, starting afresh after this many frames.

    0 is off; 8 to 16 suits clips in which clouds change slowly.
    """

    def can_draw(self, size: tuple[int, int]) -> bool:
        return self.reprojection <= 1 or max(size) <= limits.MAX_REPROJECTED_SIDE_PX
