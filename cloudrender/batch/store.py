"""Frames on disk, and which of them can be trusted."""

import shutil
from collections.abc import Iterable
from contextlib import suppress
from pathlib import Path

from cloudrender.output import atomic
from cloudrender.output.picture_formats import choose_format
from cloudrender.output.stamp import Stamp, digest, holds_data, read_stamp


def is_finished(path: Path, stamp: Stamp) -> bool:
    """Whether `path` is the whole of the picture that `stamp` describes."""
    return holds_data(path) and read_stamp(path) == stamp and choose_format(path).inspect(path) is not None


class WorkFolder:
    """A hidden folder beside an output, where frames wait until the output can be replaced.

    Each job has its own subfolder, so a run with a mistaken setting costs an interrupted one nothing.
    """

    def __init__(self, output: Path, stamp: Stamp, suffix: str) -> None:
        output = atomic.real_path(output)
        self.root = output.with_name(f".cloudrender-{atomic.name_tag(output)}.frames")
        self.folder = self.root / digest(stamp.text().encode())
        self._stamp = stamp
        self._suffix = suffix

    def path(self, number: int) -> Path:
        return self.folder / f"{number:07d}{self._suffix}"

    def lacking(self, numbers: Iterable[int]) -> list[int]:
        return [number for number in numbers if not is_finished(self.path(number), self._stamp.of_frame(number))]

    def of_other_jobs(self) -> list[Path]:
        return [folder for folder in self.root.glob("*/") if folder != self.folder]

    def tidy(self, numbers: Iterable[int]) -> None:
        """Remove what is no longer needed. Runs of other frames of this job may still be at work here."""
        for folder in self.of_other_jobs():
            shutil.rmtree(folder, ignore_errors=True)
        atomic.sweep(self.folder, map(self.path, numbers))
        with suppress(OSError):
            self.folder.rmdir()
        with suppress(OSError):
            self.root.rmdir()
