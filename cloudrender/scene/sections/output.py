"""The size and length of the clip."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from cloudrender.scene import limits
from cloudrender.scene.base import Section
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.spelling import units
from cloudrender.scene.spelling.sizes import read_size
from cloudrender.scene.values import Duration


def _exact_rate(fps: float) -> float:
    """29.97 and its kin are short for 30000/1001."""
    exact = (whole * 1000 / 1001 for whole in (24, 30, 48, 60, 120))
    return next((rate for rate in exact if abs(fps - rate) < 0.005), fps)


FrameNumber = Annotated[int, Field(ge=0, le=limits.MAX_FRAME_NUMBER)]
Side = Annotated[int, Field(ge=1, le=limits.MAX_SIDE_PX)]
Size = Annotated[tuple[Side, Side], BeforeValidator(read_size)]
FrameRate = Annotated[
    float, Field(ge=0.001, le=limits.MAX_FPS), BeforeValidator(units.FRAME_RATE.read), AfterValidator(_exact_rate)
]


class Output(Section):
    RIVALS = (("duration", "frames"),)

    size: Size = (1280, 720)
    """Width and height in pixels: `[1920, 1080]`, `1920x1080` or `1080p`."""
    fps: FrameRate = 24
    """Frames a second; `29.97` is `30000/1001`."""
    duration: Annotated[Duration, Field(gt=0)] | None = None
    """The length of the video. With neither this nor `frames`, there is one frame."""
    frames: Annotated[int, Field(ge=1, le=limits.MAX_FRAMES)] | None = None
    """The number of frames, in place of `duration`."""
    first_frame: FrameNumber = 1
    """The number of the first frame, in file names, `--frames` and `test.frames`. It shows video time 0."""
    transparent: bool = False
    """Leave out the sky; alpha is the opacity of cloud and ground."""
    loop: bool = False
    """Make the clouds repeat over the clip's length, so that the last frame leads into the first."""

    @model_validator(mode="after")
    def _not_too_long(self) -> Self:
        if self.frame_count > limits.MAX_FRAMES:
            raise KeyProblem("duration", f"makes {self.frame_count:,} frames, and the limit is {limits.MAX_FRAMES:,}")
        return self

    @property
    def frame_count(self) -> int:
        return self.frames or max(1, round((self.duration or 0) * self.fps))

    @property
    def numbers(self) -> range:
        """The frames as users count them."""
        return range(self.first_frame, self.first_frame + self.frame_count)

    def place_of(self, number: int) -> int:
        """A frame as the renderer counts it, which is always from 1."""
        return number - self.first_frame + 1

    @property
    def length_s(self) -> float:
        """Video seconds from the first frame to the one after the last: the period of a loop."""
        return self.frame_count / self.fps
