"""The picture that a still, a sequence or a video shows in each frame."""

import logging
from collections.abc import Iterator
from pathlib import Path
from typing import Any

from numpy.typing import NDArray

from cloudrender.decode import decode_video
from cloudrender.formats.video import is_video, survey_video
from cloudrender.passes.pictures import as_rgba, read_picture
from cloudrender.scene.sequences import FileSequence

_BEFORE_US = 1000  # some containers round times to milliseconds, which must not put a frame after its own instant


class Footage:
    """Frames are counted from 0, and the last one holds. Only one is in memory."""

    def __init__(self, source: Path | FileSequence, fps: float, as_colour: bool = True) -> None:
        self._source, self._fps, self._as_colour = source, fps, as_colour
        self._video = survey_video(source) if isinstance(source, Path) and is_video(source) else None
        self.moves = self._video is not None or isinstance(source, FileSequence)
        self._decoded: Iterator[NDArray[Any]] | None = None
        self._latest: tuple[int, NDArray[Any]] | None = None
        self._has_run_out = False

    def at(self, index: int) -> NDArray[Any]:
        """As `read_picture` gives it."""
        if self._video:
            shown, pixels = self._video_frame(index)
        elif isinstance(self._source, FileSequence):
            shown = min(index, len(self._source.paths) - 1)
            pixels = read_picture(self._source.paths[shown], self._as_colour)
        else:
            return read_picture(self._source, self._as_colour)
        if shown < index and not self._has_run_out:
            self._has_run_out = True
            logging.getLogger(__name__).warning(
                f"{self._source} lasts {shown + 1} frames, and the clip is longer; its last picture stays."
            )
        return pixels

    def _video_frame(self, index: int) -> tuple[int, NDArray[Any]]:
        """Always decoded from the start: where a seek lands depends on the container."""
        assert self._video
        if self._decoded is None or (self._latest and self._latest[0] > index):
            matrix = ":in_color_matrix=bt709" if self._video.lacks_matrix else ""
            timing = f"settb=AVTB,setpts=PTS-STARTPTS-{_BEFORE_US},fps={self._fps!r}:round=up"
            square_pixels = f"scale=iw*sar:ih{matrix}"
            self._decoded, self._latest = decode_video(self._video.path, f"{timing},{square_pixels},"), None
        while self._latest is None or self._latest[0] < index:
            if (pixels := next(self._decoded, None)) is None:
                break
            self._latest = self._latest[0] + 1 if self._latest else 0, pixels
        assert self._latest
        return self._latest[0], as_rgba(self._latest[1])
