"""A video as a run's destination. Its frames wait on disk until it is whole, so any run can be resumed."""

import shutil
from collections import deque
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass

from filelock import FileLock, Timeout

from cloudrender.batch.destination import Delivery
from cloudrender.batch.store import WorkFolder
from cloudrender.errors import InputError
from cloudrender.output import atomic
from cloudrender.output.stamp import Stamp, holds_data, read_stamp
from cloudrender.output.video import Video


@dataclass(frozen=True)
class Movie:
    video: Video
    numbers: list[int]
    frame_stamp: Stamp

    @property
    def name(self) -> str:
        return str(self.video.path)

    def check(self) -> None:
        self.video.check()

    @contextmanager
    def receiving(self, restart: bool, note: Callable[[str], None]) -> Iterator[Delivery]:
        work = WorkFolder(self.video.path, self.frame_stamp, ".png")
        with self._locked(work):
            if work.of_other_jobs():
                note(f"{self.name}: an unfinished run had another scene, setting or version; its frames are not used.")
            if not restart and holds_data(self.video.path) and read_stamp(self.video.path) == self.video.stamp:
                yield Delivery([], lambda number, data: None)
            else:
                if warning := self.video.warning():
                    note(warning)
                with self._encoding(work, self.numbers if restart else work.lacking(self.numbers)) as delivery:
                    yield delivery
            shutil.rmtree(work.root, ignore_errors=True)

    @contextmanager
    def _encoding(self, work: WorkFolder, wanted: list[int]) -> Iterator[Delivery]:
        """Hand each frame to the encoder as soon as all before it are there."""
        unfed, awaited = deque(self.numbers), set(wanted)
        with self.video.encoding() as feed:

            def catch_up() -> None:
                while unfed and unfed[0] not in awaited:
                    feed(work.path(unfed.popleft()).read_bytes())

            def put(number: int, data: bytes) -> None:
                atomic.write_bytes(work.path(number), data)
                awaited.remove(number)
                catch_up()

            yield Delivery(wanted, put)
            catch_up()

    @contextmanager
    def _locked(self, work: WorkFolder) -> Iterator[None]:
        lock = FileLock(work.root / "lock", blocking=False)
        with atomic.writing(self.video.path):
            try:
                lock.acquire()
            except Timeout:
                raise InputError(
                    f"Another run is writing {self.name}. To share a job, render a sequence and encode that."
                ) from None
        try:
            yield
        finally:
            if not any(work.root.glob("*/")):  # no frame to keep
                shutil.rmtree(work.root, ignore_errors=True)
            lock.release()
