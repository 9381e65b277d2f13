"""Runs a recipe into a folder, and goes on from where an earlier run stopped."""

import contextlib
import json
import math
import shutil
import time
import zipfile
from collections.abc import Iterator
from pathlib import Path

import numpy as np
from filelock import FileLock, Timeout

from cloudrender.batch.progress import Progress
from cloudrender.errors import InputError
from cloudrender.output.atomic import replacing, write_bytes, writing
from cloudrender.simulation.air import Air
from cloudrender.simulation.compiled import Field
from cloudrender.simulation.sequence import RECORD_NAME, Sequence, save_array

CHECKPOINT_WALL_S = 60
_CHECKPOINT_NAME = "checkpoint.npz"
_DROPLETS_PER_M3 = 2e8
_WATER_KG_PER_M3 = 1000
_FIRST_SHARES = (0.25, 0.02)  # of the gap that one snapshot of a loop's end closes at first: in the flow, in the rest


def run_simulation(sequence: Sequence, restart: bool, progress: Progress, name: str) -> None:
    """Progress counts intervals as its frames, those of the spin-up too."""
    timing, folder = sequence.recipe.time, sequence.folder
    numbers = range(1 - math.ceil(timing.spin_up / timing.interval), timing.snapshots + 1)  # below 1 is the spin-up
    with _claimed(sequence, restart) as work:
        if sequence.is_complete():
            progress.start(name, str(folder), len(numbers), 0)
        else:
            air = Air(sequence.recipe)
            done = _resume(air, work / _CHECKPOINT_NAME)
            if not all(sequence.has(number) for number in numbers[:done] if number >= 1):
                air, done = Air(sequence.recipe), 0
            progress.start(name, str(folder), len(numbers), len(numbers) - done)
            _advance(sequence, air, numbers, done, work, progress)
        if not (folder / "scene.yaml").exists():
            write_bytes(folder / "scene.yaml", sequence.scene_text().encode())
        shutil.rmtree(work)
    progress.finish()


def _advance(sequence: Sequence, air: Air, numbers: range, done: int, work: Path, progress: Progress) -> None:
    timing, saved_at = sequence.recipe.time, time.monotonic()
    for count, number in enumerate(numbers[done:], done + 1):
        air.advance_to(max(timing.spin_up + (number - 1) * timing.interval, 0))
        _close_loop(air, number, work)
        if number >= 1:
            _write_snapshot(sequence, air, number)
        if time.monotonic() - saved_at >= CHECKPOINT_WALL_S:
            with replacing(work / _CHECKPOINT_NAME) as partial, writing(partial), partial.open("wb") as file:
                np.savez(file, fields=air.fields, time_s=air.time_s, done=count)
            saved_at = time.monotonic()
        progress.frame(count, {})


@contextlib.contextmanager
def _claimed(sequence: Sequence, restart: bool) -> Iterator[Path]:
    """Gives the folder for unfinished work, which no other run can use meanwhile."""
    folder, record = sequence.folder, json.dumps(sequence.record(), indent=1).encode()
    work, record_path = folder / "unfinished", folder / RECORD_NAME
    if not record_path.is_file() and folder.is_dir() and any(path != work for path in folder.iterdir()):
        raise InputError(f"{folder} holds files that are no simulation's. Choose an empty or a new folder.")
    if record_path.is_file() and not restart and record_path.read_bytes() != record:
        raise InputError(f"{folder} holds a run of another recipe. Choose another folder, or pass --restart.")
    with writing(folder):
        work.mkdir(parents=True, exist_ok=True)
    try:
        with FileLock(work / "lock", blocking=False):
            if restart:
                for path in [*sequence.snapshot_files(), *work.glob("*.np?"), *folder.glob("scene.yaml")]:
                    path.unlink()
            write_bytes(record_path, record)
            yield work
    except Timeout:
        raise InputError(f"Another run is writing {folder}. Wait for it, or choose another folder.") from None


def _resume(air: Air, checkpoint: Path) -> int:
    """Returns how many intervals were done."""
    if not checkpoint.is_file():
        return 0
    try:
        with np.load(checkpoint) as stored:
            air.fields[:], air.time_s = stored["fields"], float(stored["time_s"])
            return int(stored["done"])
    except (ValueError, KeyError, EOFError, zipfile.BadZipFile):
        raise InputError(f"{checkpoint} is damaged. Pass --restart to begin again.") from None


def _close_loop(air: Air, number: int, work: Path) -> None:
    """Steers the end of a loop toward the end of the spin-up, which leads into the first snapshot.

    The flow is steered hardest, so that old clouds die and the new ones grow of themselves, and do not fade in.
    """
    timing = air.recipe.time
    steered = timing.steered_snapshots
    if 1 - steered <= number < 1:
        save_array(work / f"lead{number}.npy", air.inside)
    elif steered and number > timing.snapshots - steered:
        ramp = ((number - timing.snapshots) / steered + 1) ** 3
        target: Field = np.load(work / f"lead{number - timing.snapshots}.npy")
        for index, field in enumerate(air.inside):
            first = _FIRST_SHARES[index >= 3]
            field += (target[index] - field) * (first + (1 - first) * ramp)
        air.settle()


def _write_snapshot(sequence: Sequence, air: Air, number: int) -> None:
    excess = air.excess()
    water_kg_per_m3 = np.maximum(excess, 0) * air.column.density.astype(np.float32)[:, None, None]
    # Equal droplets, each of which takes twice its cross-section out of a beam.
    radius_m = np.cbrt(water_kg_per_m3 / (4 / 3 * np.pi * _WATER_KG_PER_M3 * _DROPLETS_PER_M3))
    velocity = air.centred_velocity()
    for axis in range(3):
        pairs = np.moveaxis(velocity, axis, 0)
        velocity = np.moveaxis(pairs[::2] + pairs[1::2], 0, axis) / 2
    sequence.write("excess", number, 1000 * excess)
    sequence.write("velocity", number, velocity)
    sequence.write("cloud", number, 2 * np.pi * _DROPLETS_PER_M3 * radius_m**2)
