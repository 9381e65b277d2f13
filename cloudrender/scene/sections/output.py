"""The size and length of the clip."""

from typing import Annotated

from pydantic import Field

from cloudrender.scene import limits
from cloudrender.scene.base import Section
from cloudrender.scene.values import Duration, Number

Side = Annotated[int, Field(ge=1, le=limits.MAX_SIDE_PX)]
Size = tuple[Side, Side]


class Output(Section):
    size: Size = (1280, 720)
    """Width and height in pixels."""
    fps: Annotated[Number, Field(gt=0, le=limits.MAX_FPS)] = 24
    """Frames a second."""
    duration: Duration | None = None
    """The length of the video. With neither this nor `frames`, there is one frame."""
    frames: Annotated[int, Field(ge=1, le=limits.MAX_FRAMES)] | None = None
    """The number of frames, in place of `duration`."""
    transparent: bool = False
    """Leave out the sky; alpha is the opacity of cloud and ground."""
    loop: bool = False
    """Make scrolling styles repeat over the clip's length, so that the last frame leads into the first."""

    @property
    def frame_count(self) -> int:
        return self.frames or max(1, round((self.duration or 0) * self.fps))

    @property
    def length_s(self) -> float:
        """Video seconds from the first frame to the one after the last: the period of a loop."""
        return self.frame_count / self.fps
