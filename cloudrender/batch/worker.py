"""A child process that renders one job's frames. Local workers and Dask workers both render through one.

Apart from its parent, it has its own GL context and interpreter lock, and a driver's crash costs one frame.
"""

import os
import pickle
import queue
import shutil
import subprocess
import sys
import tempfile
import threading
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path
from typing import IO, NoReturn, Self

from cloudrender.batch.job import Job, Picture
from cloudrender.errors import CloudrenderError, MachineError
from cloudrender.frame import Request
from cloudrender.output import atomic
from cloudrender.output.picture_formats import PictureFormat
from cloudrender.output.stamp import Stamp
from cloudrender.scene.identity import pack_scene, unpack_scene

_ATTEMPTS = 3
_IDLE_EXIT_S = 60
"""A cluster's worker is not told when a job ends; leaving frees the GPU's memory."""


@dataclass(frozen=True)
class Shipment:
    """A job that needs no file of the machine that sent it."""

    scene: str
    assets: dict[str, bytes]
    request: Request
    stamp: Stamp
    format: PictureFormat

    @classmethod
    def of(cls, job: Job) -> Self:
        scene, files = pack_scene(job.scene)
        assets = {name: path.read_bytes() for name, path in files.items()}
        job.check_unchanged()
        return cls(scene, assets, job.request, job.stamp, job.format)

    def unpack(self, folder: Path) -> Job:
        for name, data in self.assets.items():
            atomic.write_bytes(folder / name, data)
        job = Job.of(unpack_scene(self.scene, folder), self.request, self.format)
        if (job.stamp.version, job.stamp.code) != (self.stamp.version, self.stamp.code):
            raise MachineError(
                f"A worker has cloudrender {job.stamp.version} (build {job.stamp.code}), but the job comes from "
                f"{self.stamp.version} (build {self.stamp.code}). Install the same on every machine."
            )
        if job.stamp != self.stamp:
            raise MachineError("A worker reads the scene differently. Install the same libraries on every machine.")
        return job


class Worker:
    """The parent's end. `render` serves one thread at a time; `close` may come from any."""

    def __init__(self, shipment: Shipment, device: int | None) -> None:
        self.shipment = shipment
        self._device = device
        self._child: tuple[subprocess.Popen[bytes], str] | None = None
        self._closed = False
        self._lock = threading.Lock()

    def render(self, number: int) -> Picture:
        """The frame, from a new process if the last has died."""
        status = None
        for _ in range(_ATTEMPTS):
            try:
                answer = self._ask(number)
            except (OSError, EOFError, ValueError, pickle.UnpicklingError):
                status = self._stop()
                continue
            if isinstance(answer, Picture):
                return answer
            self._stop()
            raise answer
        named = self.shipment.stamp.first_frame + number - 1
        raise MachineError(f"Frame {named}: its worker died {_ATTEMPTS} times, last with status {status}.")

    def close(self) -> None:
        self._closed = True
        self._stop()

    def _ask(self, number: int) -> Picture | CloudrenderError:
        messages: list[object] = [number]
        with self._lock:
            if self._closed:
                return MachineError("The worker was stopped.")
            if self._child is None:
                self._child = _start()
                messages.insert(0, (self.shipment, self._device))
            process = self._child[0]
        assert process.stdin and process.stdout
        for message in messages:
            _send(process.stdin, message)
        answer: Picture | CloudrenderError = pickle.load(process.stdout)
        return answer

    def _stop(self) -> int | None:
        with self._lock:
            child, self._child = self._child, None
        if child is None:
            return None
        process, folder = child
        with suppress(OSError), process:
            process.kill()
        shutil.rmtree(folder, ignore_errors=True)
        return process.wait()


def _start() -> tuple["subprocess.Popen[bytes]", str]:
    folder = tempfile.mkdtemp(prefix="cloudrender-")
    process = subprocess.Popen(
        [sys.executable, "-P", "-c", f"import {__name__} as worker; worker.serve()", folder],
        stdin=subprocess.PIPE,
        stdout=subprocess.PIPE,
        env={**os.environ, "PYTHONPATH": os.pathsep.join(map(os.path.abspath, sys.path))},
        start_new_session=True,  # Ctrl-C is the parent's to handle
    )
    return process, folder


def _send(pipe: IO[bytes], message: object) -> None:
    pickle.dump(message, pipe)
    pipe.flush()


def serve() -> NoReturn:
    """The child's end: read a shipment, then answer each frame number with its picture."""
    from cloudrender.pipeline.renderer import Renderer

    folder = Path(sys.argv[1])
    answers = os.fdopen(os.dup(sys.stdout.fileno()), "wb")
    os.dup2(sys.stderr.fileno(), sys.stdout.fileno())  # what a driver prints must not land among the answers
    numbers: queue.SimpleQueue[int] = queue.SimpleQueue()

    def leave() -> NoReturn:
        shutil.rmtree(folder, ignore_errors=True)
        os._exit(0)

    def listen() -> None:
        with suppress(EOFError, pickle.UnpicklingError):
            while True:
                numbers.put(pickle.load(orders))
        leave()  # the parent is gone, so not even the present frame is worth finishing

    # Not sys.stdin, whose lock the listening thread would hold while the interpreter shuts down.
    orders = os.fdopen(os.dup(sys.stdin.fileno()), "rb")
    with suppress(queue.Empty, EOFError, BrokenPipeError, pickle.UnpicklingError):
        shipment, device = pickle.load(orders)
        threading.Thread(target=listen, daemon=True).start()
        try:
            job = shipment.unpack(folder)
            del shipment
            with Renderer(job.scene, device) as renderer:
                while True:
                    _send(answers, job.encode(renderer.render(numbers.get(timeout=_IDLE_EXIT_S), job.request)))
        except CloudrenderError as error:
            _send(answers, error)
    leave()
