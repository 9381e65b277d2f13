"""Carries out a task: frames from a source, through a writing thread, to a destination."""

import time
from concurrent.futures import Future, ThreadPoolExecutor, wait
from contextlib import closing

from cloudrender.batch.destination import Delivery
from cloudrender.batch.job import Pending, Source
from cloudrender.batch.plan import Options, Task
from cloudrender.batch.progress import Progress
from cloudrender.output import atomic
from cloudrender.output.stamp import check_replaceable

# GL calls hold the interpreter's lock, which can keep the writing thread waiting for most of the next frame.
# Giving it this share of a frame's time first puts slow frames on disk at once, and costs quick ones nothing.
_WRITERS_HEAD_START = 0.02


def run(task: Task, options: Options, source: Source, progress: Progress) -> None:
    if task.note:
        progress.note(task.note)
    restart = options.restart or options.profile or options.debug is not None
    destination = task.destination
    warnings: set[str | None] = {None}

    def write(delivery: Delivery, pending: Pending) -> None:
        picture = pending()
        delivery.put(picture.number, picture.data)
        if picture.warning not in warnings:
            warnings.add(picture.warning)
            progress.note(f"{destination.name}: {picture.warning}")
        if options.debug:
            for name, data in picture.debug.items():
                path = options.debug / f"{task.scene_file.stem}.{picture.number:04d}.{name}.png"
                check_replaceable(path, options.overwrite)
                atomic.write_bytes(path, data)
        progress.frame(picture.number, picture.seconds)

    # On a failure the destination closes first, which frees a writer that waits on the encoder;
    # the writer then still stores the frame that it holds.
    with ThreadPoolExecutor(1) as writer, destination.receiving(restart, progress.note) as delivery:
        progress.start(str(task.scene_file), destination.name, len(destination.numbers), len(delivery.wanted))
        if delivery.wanted:
            writing: Future[None] | None = None
            began = time.monotonic()
            places = [task.job.scene.output.place_of(number) for number in delivery.wanted]
            with closing(source(task.job, places, progress.note)) as frames:
                for pending in frames:
                    if writing:
                        writing.result()
                    writing = writer.submit(write, delivery, pending)
                    wait([writing], _WRITERS_HEAD_START * (time.monotonic() - began))
                    if writing.done():
                        writing.result()
                    began = time.monotonic()
            if writing:
                writing.result()
    progress.finish()
