"""Renders on an existing Dask cluster."""

import logging
import os
import threading
import uuid
import warnings
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import CancelledError
from dataclasses import dataclass
from itertools import islice
from typing import Any

from cloudrender.batch.job import Job, Pending, Picture
from cloudrender.batch.pool import SHARES_AHEAD_A_WORKER
from cloudrender.batch.worker import Shipment, Worker
from cloudrender.errors import CloudrenderError, InputError, MachineError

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
                yield from self._stream(client, shipment, list(job.shares(numbers)), note)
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
        self, client: Any, shipment: Shipment, shares: list[list[int]], note: Callable[[str], None]
    ) -> Generator[Pending, None, None]:
        import distributed

        run = uuid.uuid4().hex
        # A task, not scattered data: the scheduler can make it again when the workers that held it are lost.
        with warnings.catch_warnings():
            warnings.filterwarnings("ignore", "Sending large graph")
            shipped = client.submit(_hold, shipment, key=f"cloudrender-job-{run}")
        unsent = iter(shares)
        left, workers = len(shares), None
        busy: set[Any] = set()
        while left:
            if workers != (workers := len(client.nthreads())):
                note(f"Rendering on {self.address}; workers: {workers or 'none yet, waiting'}")
            room = max(0, SHARES_AHEAD_A_WORKER * max(1, workers) - len(busy))
            busy |= {
                client.submit(_render, shipped, share, key=(f"cloudrender-frame-{run}", share[0]), priority=-share[0])
                for share in islice(unsent, room)
            }
            try:
                done, busy = distributed.wait(busy, _RECOUNT_WORKERS_S, "FIRST_COMPLETED")
            except TimeoutError:
                continue
            while done:
                yield from done.pop().result()
                left -= 1


def _hold(shipment: Shipment) -> Shipment:
    return shipment


_worker: Worker | None = None
_one_at_a_time = threading.Lock()


def _render(shipment: Shipment, share: list[int]) -> list[Picture]:
    """Runs on a Dask worker, which keeps its rendering process from one frame of a job to the next."""
    global _worker
    with _one_at_a_time:
        if _worker is None or (_worker.shipment.stamp, _worker.shipment.request) != (shipment.stamp, shipment.request):
            if _worker is not None:
                _worker.close()
            device = os.environ.get(_DEVICE_VARIABLE)
            _worker = Worker(shipment, int(device) if device else None)
        return [_worker.render(number) for number in share]
