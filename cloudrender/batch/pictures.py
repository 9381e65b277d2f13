"""A still or a numbered sequence as a run's destination."""

from collections.abc import Callable, Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from pathlib import Path

from cloudrender.batch.destination import Delivery
from cloudrender.batch.ranges import describe_frames
from cloudrender.batch.store import WorkFolder, is_finished
from cloudrender.errors import InputError
from cloudrender.output import atomic
from cloudrender.output.names import FramePattern
from cloudrender.output.stamp import Stamp, check_replaceable, holds_data, read_stamp


@dataclass(frozen=True)
class Pictures:
    target: Path | FramePattern
    numbers: list[int]
    stamp: Stamp
    overwrite: bool

    @property
    def name(self) -> str:
        return str(self.target)

    def check(self) -> None:
        atomic.check_writable(self._path(max(self.numbers)))
        for path in map(self._path, self.numbers):
            atomic.check_writable_if_present(path)
            check_replaceable(path, self.overwrite)
        if not self.overwrite and (mixture := self._mixture()):
            raise InputError(
                f"{mixture} Render into another folder, delete the old frames, or pass --overwrite to go ahead."
            )

    @contextmanager
    def receiving(self, restart: bool, note: Callable[[str], None]) -> Iterator[Delivery]:
        if mixture := self._mixture():
            note(mixture)
        wanted = [n for n in self.numbers if restart or not self._is_finished(n)]
        work = WorkFolder(Path(self.name), self.stamp, Path(self.name).suffix)
        stale = self._stale(wanted) if len(self.numbers) > 1 else {}
        for reason, numbers in stale.items():
            note(f"{self.name}: {describe_frames(numbers)} came from {reason}; replacing once the new ones are done.")

        # Old frames stay until all the new ones exist, so that a stopped run leaves no sequence half of each.
        if stale or work.folder.exists():
            yield Delivery(
                wanted if restart else work.lacking(wanted), lambda n, data: atomic.write_bytes(work.path(n), data)
            )
            for number in wanted:
                path = self._replaceable_path(number)
                if work.path(number).exists() or not self._is_finished(number):  # or a twin run has moved it
                    with atomic.writing(path):
                        work.path(number).replace(atomic.real_path(path))
        else:
            yield Delivery(wanted, lambda n, data: atomic.write_bytes(self._replaceable_path(n), data))
        work.tidy(self.numbers)
        atomic.sweep(Path(self.name).parent, map(self._path, self.numbers))

    def _path(self, number: int) -> Path:
        return self.target if isinstance(self.target, Path) else self.target.path(number)

    def _is_finished(self, number: int) -> bool:
        return is_finished(self._path(number), self.stamp.of_frame(number))

    def _replaceable_path(self, number: int) -> Path:
        check_replaceable(self._path(number), self.overwrite)
        return self._path(number)

    def _stale(self, numbers: Iterable[int]) -> dict[str, list[int]]:
        """The frames on disk that this job would not have made, by where they came from."""
        stale: dict[str, list[int]] = {}
        for number in numbers:
            if holds_data(path := self._path(number)):
                stamp = read_stamp(path)
                if reason := self.stamp.difference(stamp) if stamp else "another program":
                    stale.setdefault(reason, []).append(number)
        return stale

    def _mixture(self) -> str | None:
        """A description of the stale frames that would be left among ours."""
        if isinstance(self.target, Path):
            return None
        stale = self._stale(set(self.target.numbers_on_disk()).difference(self.numbers))
        origins = "; ".join(f"{describe_frames(numbers)} came from {reason}" for reason, numbers in stale.items())
        return f"{self.name}: {origins}, and would stay mixed with this run's." if stale else None
