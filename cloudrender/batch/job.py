"""What is to be rendered, and what comes back from whoever renders it."""

from collections.abc import Callable, Generator, Iterable, Iterator, Sequence
from dataclasses import dataclass
from itertools import groupby
from typing import Protocol, Self

from cloudrender.errors import InputError
from cloudrender.frame import Frame, Request
from cloudrender.output.picture_formats import Content, PictureFormat, usual_format
from cloudrender.output.png import encode_png
from cloudrender.output.stamp import KEY, Stamp
from cloudrender.pipeline.spans import Spans
from cloudrender.scene.identity import fingerprint
from cloudrender.scene.model import Scene

_FINGERPRINT_DIGITS = 24


@dataclass(frozen=True)
class Picture:
    """A frame as the bytes of its file."""

    number: int
    """As the user counts, from `output.first_frame`."""
    data: bytes
    debug: dict[str, bytes]
    seconds: dict[str, float]
    warning: str | None = None

    def __call__(self) -> Self:
        """A picture is a `Pending` with nothing left to do."""
        return self


@dataclass(frozen=True)
class Job:
    scene: Scene
    request: Request
    stamp: Stamp
    format: PictureFormat

    @classmethod
    def of(cls, scene: Scene, request: Request, picture_format: PictureFormat | None = None) -> Self:
        picture_format, output = picture_format or usual_format(request.encoding), scene.output
        form = request.encoding + picture_format.variant + ("+layers" if request.layers else "")
        identity = fingerprint(scene)[:_FINGERPRINT_DIGITS]
        stamp = Stamp(identity, form, frame_count=output.frame_count, fps=output.fps, first_frame=output.first_frame)
        return cls(scene, request, stamp, picture_format)

    def check_unchanged(self) -> None:
        """A queued scene starts long after it was stamped."""
        if not fingerprint(self.scene).startswith(self.stamp.scene):
            raise InputError("A file that the scene reads has changed since the command began. Run it again.")

    def shares(self, numbers: Iterable[int]) -> Iterator[list[int]]:
        """The frames in lots for one worker each. Those that blend the same ones stay together, to share them."""
        length, spans = max(1, self.scene.render.reprojection), Spans.of(self.scene)

        def first_of_lot(number: int) -> int:
            return spans.first_of_lot(number) if spans else number - (number - 1) % length

        return (list(share) for _, share in groupby(numbers, first_of_lot))

    def encode(self, frame: Frame) -> Picture:
        number = self.scene.output.numbers[frame.number - 1]
        is_panorama = self.scene.camera.projection == "equirectangular"
        data = self.format.encode(Content(frame, self.stamp.of_frame(number).text(), is_panorama))
        debug = {name: encode_png(pixels, {KEY: Stamp(form="debug").text()}) for name, pixels in frame.debug.items()}
        return Picture(number, data, debug, frame.seconds, self.format.warning(frame))


Pending = Callable[[], Picture]
"""A rendered frame. Calling it does what encoding is left, so that another thread can."""


class Source(Protocol):
    """Where frames are rendered: this process, local workers, or a cluster."""

    def __call__(self, job: Job, numbers: Sequence[int], note: Callable[[str], None]) -> Generator[Pending, None, None]:
        """The frames, in any order, with only a few made ahead of the one last taken.

        Here, as in the renderer, a clip's frames count from 1 whatever `output.first_frame` says.
        """
