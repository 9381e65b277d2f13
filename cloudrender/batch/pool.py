"""Renders in several processes on this machine."""

import queue
from collections.abc import Callable, Generator, Sequence
from concurrent.futures import FIRST_COMPLETED, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack
from dataclasses import dataclass
from itertools import cycle, islice

from cloudrender.batch.job import Job, Pending, Picture
from cloudrender.batch.worker import Shipment, Worker
from cloudrender.gl.device import Device, choose_device, list_devices

SHARES_AHEAD_A_WORKER = 2


def share_devices(devices: list[Device], index: int | None, workers: int) -> list[Device]:
    """A device for each worker: the GPUs in turn, unless one device is asked for or there is no GPU."""
    first = choose_device(devices, index)
    gpus = [device for device in devices if device.problem is None and not device.is_software]
    return list(islice(cycle(gpus if gpus and index is None else [first]), workers))


@dataclass(frozen=True)
class LocalWorkers:
    count: int
    device: int | None

    def __call__(self, job: Job, numbers: Sequence[int], note: Callable[[str], None]) -> Generator[Pending, None, None]:
        devices = share_devices(list_devices(), self.device, min(self.count, len(numbers)))
        for device in dict.fromkeys(devices):
            note(f"Rendering on device {device.index}: {device.renderer}; workers: {devices.count(device)}")
        shipment = Shipment.of(job)
        idle: queue.SimpleQueue[Worker] = queue.SimpleQueue()

        def render(share: list[int]) -> list[Picture]:
            worker = idle.get()
            try:
                return [worker.render(number) for number in share]
            finally:
                idle.put(worker)

        with ThreadPoolExecutor(len(devices)) as threads, ExitStack() as stack:
            for device in devices:
                worker = Worker(shipment, device.index)
                stack.callback(worker.close)
                idle.put(worker)
            unsent = job.shares(numbers)
            window = SHARES_AHEAD_A_WORKER * len(devices)
            busy: list[Future[list[Picture]]] = []
            while busy := busy + [threads.submit(render, share) for share in islice(unsent, window - len(busy))]:
                done, _ = wait(busy, return_when=FIRST_COMPLETED)
                # The earliest first: a later share's failure then loses none of the frames before it.
                earliest = next(future for future in busy if future in done)
                busy.remove(earliest)
                yield from earliest.result()
