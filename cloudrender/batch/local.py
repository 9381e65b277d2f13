"""Renders in this process."""

from collections.abc import Callable, Generator, Sequence
from dataclasses import dataclass
from functools import partial

from cloudrender.batch.job import Job, Pending
from cloudrender.pipeline.renderer import Renderer


@dataclass(frozen=True)
class ThisProcess:
    device: int | None

    def __call__(self, job: Job, numbers: Sequence[int], note: Callable[[str], None]) -> Generator[Pending, None, None]:
        job.check_unchanged()
        with Renderer(job.scene, self.device) as renderer:
            note(f"Rendering on device {renderer.device.index}: {renderer.device.renderer}")
            for number in numbers:
                yield partial(job.encode, renderer.render(number, job.request))
