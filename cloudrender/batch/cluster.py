"""Renders on an existing Dask cluster."""

import logging
import os
import tempfile
import threading
import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from contextlib import ExitStack
from dataclasses import dataclass, replace
from functools import cache
from itertools import islice
from pathlib import Path
from typing import Any
from weakref import WeakValueDictionary

from cloudrender.batch.job import Job, Pending, Picture
from cloudrender.batch.pool import SHARES_AHEAD_A_WORKER
from cloudrender.batch.worker import Shipment, Worker
from cloudrender.errors import CloudrenderError, InputError, MachineError
from cloudrender.output import atomic
from cloudrender.pipeline.needs import sequence_files
from cloudrender.scene.identity import travelling_name, with_sequences_in

_CONNECT_TIMEOUT_S = 10
_RECOUNT_WORKERS_S = 2
_DEVICE_VARIABLE = "CLOUDRENDER_DEVICE"


@dataclass(frozen=True)
class Cluster:
    address: str

    def __call__(self, job: Job, numbers: Sequence[int], note: Callable[[str], None]) -> Generator[Pending, None, None]:
        shipment = Shipment.of(job)
        with self._connect() as client:
            try:
                yield from self._stream(client, job, shipment, list(job.shares(numbers)), note)
            except CloudrenderError:
                raise
            except (Exception, CancelledError) as error:  # whatever a remote machine raised
                raise MachineError(
                    f"The cluster at {self.address} failed: {type(error).__name__}: {error}\n"
                    "Its scheduler must stay up, and it and every worker need this cloudrender installed."
                ) from error

    def _connect(self) -> Any:
        try:
            import distributed
        except ImportError:
            raise InputError("--scheduler needs Dask: install cloudrender with its `dask` extra.") from None
        for name in ("distributed", "distributed.client", "tornado"):  # they log tracebacks of failures that we report
            logging.getLogger(name).setLevel(logging.CRITICAL)
        try:
            distributed.comm.addressing.get_address_host(self.address)
            return distributed.Client(self.address, timeout=_CONNECT_TIMEOUT_S)
        except (ValueError, TypeError) as error:
            raise InputError(f"--scheduler {self.address}: {error}. Write it as tcp://HOST:PORT.") from None
        except OSError as error:
            raise MachineError(f"No Dask scheduler answers at {self.address}: {error}") from None

    def _stream(
        self, client: Any, job: Job, shipment: Shipment, shares: list[list[int]], note: Callable[[str], None]
    ) -> Generator[Pending, None, None]:
        import distributed

        run = uuid.uuid4().hex
        shipped = _send(client, shipment, f"cloudrender-job-{run}")
        # The cluster forgets a sequence's file once no share that is under way holds it.
        sent: WeakValueDictionary[str, Any] = WeakValueDictionary()
        held: dict[Any, dict[str, Any]] = {}

        def submit(share: list[int]) -> Any:
            files = {}
            for path in sequence_files(job.scene, share):
                name = travelling_name(path)
                if Path(name).stem not in shipment.scene:
                    raise InputError(f"{path} has changed since the command began. Run it again.")
                files[name] = sent.get(name) or _send(client, path.read_bytes(), f"cloudrender-file-{uuid.uuid4().hex}")
            sent.update(files)
            key = (f"cloudrender-frame-{run}", share[0])
            future = client.submit(_render, shipped, share, files, key=key, priority=-share[0])
            held[future] = files
            return future

        unsent = iter(shares)
        left, workers = len(shares), None
        busy: set[Any] = set()
        while left:
            if workers != (workers := len(client.nthreads())):
                note(f"Rendering on {self.address}; workers: {workers or 'none yet, waiting'}")
            room = max(0, SHARES_AHEAD_A_WORKER * max(1, workers) - len(busy))
            busy |= set(map(submit, islice(unsent, room)))
            held = {future: held[future] for future in busy}
            try:
                done, busy = distributed.wait(busy, _RECOUNT_WORKERS_S, "FIRST_COMPLETED")
            except TimeoutError:
                continue
            while done:
                yield from done.pop().result()
                left -= 1


def _send(client: Any, value: object, key: str) -> Any:
    """A task, not scattered data: the scheduler can make it again when the workers that held it are lost."""
    with warnings.catch_warnings():
        warnings.filterwarnings("ignore", "Sending large graph")
        return client.submit(_hold, value, key=key)


def _hold(value: object) -> object:
    return value


@cache
def _files_folder() -> "tempfile.TemporaryDirectory[str]":
    return tempfile.TemporaryDirectory(prefix="cloudrender-")


_worker: Worker | None = None
_one_at_a_time = threading.Lock()


def _render(shipment: Shipment, share: list[int], files: dict[str, bytes]) -> list[Picture]:
    """Runs on a Dask worker, which keeps its rendering process from one frame of a job to the next."""
    global _worker
    with _one_at_a_time, ExitStack() as stack:
        folder = Path(_files_folder().name)
        for name, data in files.items():
            stack.callback((folder / name).unlink, missing_ok=True)
            with atomic.writing(folder / name):
                folder.mkdir(mode=0o700, exist_ok=True)  # a long-lived worker's may have been cleaned away
                (folder / name).write_bytes(data)
        if _worker is None or (_worker.shipment.stamp, _worker.shipment.request) != (shipment.stamp, shipment.request):
            if _worker is not None:
                _worker.close()
            device = os.environ.get(_DEVICE_VARIABLE)
            _worker = Worker(
                replace(shipment, scene=with_sequences_in(folder, shipment.scene)), int(device) if device else None
            )
        return [_worker.render(number) for number in share]
