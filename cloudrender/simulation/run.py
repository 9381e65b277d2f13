"""Runs a recipe into a folder, and goes on from where an earlier run stopped."""

import json
import shutil
import time
import zipfile
from pathlib import Path

import numpy as np

from cloudrender.batch.progress import Progress
from cloudrender.errors import InputError
from cloudrender.output.atomic import replacing, write_bytes, writing
from cloudrender.simulation.air import Air
from cloudrender.simulation.compiled import Field
from cloudrender.simulation.sequence import RECORD_NAME, Sequence, save_array

_CHECKPOINT_WALL_S = 60
_DROPLETS_PER_M3 = 2e8
_WATER_KG_PER_M3 = 1000
_FIRST_SHARES = (0.25, 0.02)  # of the gap that one snapshot of a loop's end closes at first: in the flow, in the rest


def run_simulation(sequence: Sequence, restart: bool, progress: Progress, name: str) -> None:
    """Progress counts intervals as its frames, those of the spin-up too."""
    timing = sequence.recipe.time
    lead = int(np.ceil(timing.spin_up / timing.interval))
    numbers = range(1 - lead, timing.snapshots + 1)  # those below 1 are the spin-up
    work = _claim(sequence, restart)
    if not work.exists():
        progress.start(name, str(sequence.folder), len(numbers), 0)
        progress.finish()
        return
    air = Air(sequence.recipe)
    done = _resume(air, work / "checkpoint.npz")
    progress.start(name, str(sequence.folder), len(numbers), len(numbers) - done)
    saved_at = time.monotonic()
    for count, number in enumerate(numbers[done:], done + 1):
        air.advance_to(max(timing.spin_up + (number - 1) * timing.interval, 0))
        _close_loop(air, number, work)
        if number >= 1:
            _write_snapshot(sequence, air, number)
        if time.monotonic() - saved_at > _CHECKPOINT_WALL_S:
            with replacing(work / "checkpoint.npz") as partial, writing(partial), partial.open("wb") as file:
                np.savez(file, fields=air.fields, time_s=air.time_s, done=count)
            saved_at = time.monotonic()
        progress.frame(count, {})
    write_bytes(sequence.folder / "scene.yaml", sequence.scene_text().encode())
    shutil.rmtree(work)
    progress.finish()


def _claim(sequence: Sequence, restart: bool) -> Path:
    """Returns the folder of unfinished work, which is absent if the run is complete."""
    folder, record = sequence.folder, sequence.record()
    work, record_path = folder / "unfinished", folder / RECORD_NAME
    if record_path.is_file():
        if restart:
            shutil.rmtree(work, ignore_errors=True)
            for name in ("cloud", "excess", "velocity"):
                for path in folder.glob(f"{name}.[0-9][0-9][0-9][0-9].npy"):
                    path.unlink()
        elif record_path.read_bytes() != json.dumps(record, indent=1).encode():
            raise InputError(f"{folder} holds a run of another recipe. Choose another folder, or pass --restart.")
    elif folder.is_dir() and any(path != work for path in folder.iterdir()):
        raise InputError(f"{folder} holds files that are no simulation's. Choose an empty or a new folder.")
    numbers = range(1, sequence.recipe.time.snapshots + 1)
    if not all(sequence.path(name, number).is_file() for name in ("cloud", "excess", "velocity") for number in numbers):
        with writing(work):
            work.mkdir(parents=True, exist_ok=True)
        write_bytes(record_path, json.dumps(record, indent=1).encode())
    return work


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
