"""Reads the library. Each entry is a zip file of packed volumes, which an index describes and vouches for."""

import functools
import hashlib
import io
import json
import zipfile
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np

from cloudrender.errors import MachineError
from cloudrender.library.codec import Volume, decode
from cloudrender.resources import LIBRARY_INDEX

FORMAT = 1
SIDE = 256
"""Cells along each side of a run's form. Its flow has half as many each way."""
TERRITORIES, TERRITORY_SIDE = 8, 64
FLOW_PARTS = ("east", "north", "up", "water")
FORM_KNEE_CELLS = 2.0
"""A form is stored as the inverse hyperbolic sine of its depth over this, which spends the bits near the surface."""


@dataclass(frozen=True)
class Run:
    """Snapshots of one simulation, from its clouds' base to their highest top."""

    name: str
    snapshots: int
    interval_s: float
    loops: bool
    slices: int
    cell_m: tuple[float, float, float]
    steps: dict[str, float]
    """Of the rounding of each part."""

    @property
    def duration_s(self) -> float:
        return (self.snapshots - (not self.loops)) * self.interval_s

    def form(self, snapshot: int) -> Volume:
        """[z, y, x]: above 0 in cloud; see FORM_KNEE_CELLS."""
        return self._part("form", snapshot, (self.slices, SIDE, SIDE))

    def flow(self, snapshot: int) -> Volume:
        """[z, y, x, part]: the velocity of the cloud in m/s, and the root of its water in g/kg."""
        shape = (self.slices // 2, SIDE // 2, SIDE // 2)
        return np.stack([self._part(part, snapshot, shape) for part in FLOW_PARTS], -1)

    def _part(self, part: str, snapshot: int, shape: tuple[int, int, int]) -> Volume:
        return decode(_entry(self.name).read(f"{part}.{snapshot}"), shape, self.steps[part])


def run(name: str) -> Run:
    return Run(name, **_index()[name]["layout"])


def detail(name: str) -> Volume:
    """[z, y, x, channel] of a volume of noise, each channel of deviation 1."""
    layout = _index()[name]["layout"]
    shape = (layout["side"],) * 3
    channels = [decode(_entry(name).read(str(index)), shape, step) for index, step in enumerate(layout["steps"])]
    return np.stack(channels, -1)


def territories() -> tuple[Volume, Volume]:
    """Of the congestus run; see territories.py."""
    layout, shape = _index()["territories"]["layout"], (TERRITORIES, TERRITORY_SIDE, TERRITORY_SIDE)
    return np.array(layout["centres"]), decode(_entry("territories").read("distances"), shape, layout["step"])


def entry_path(name: str) -> Path:
    return LIBRARY_INDEX.with_name(f"{name}.zip")


def entries_digest(entries: object) -> str:
    return hashlib.sha256(json.dumps(entries, sort_keys=True).encode()).hexdigest()


@functools.cache
def _index() -> Any:
    try:
        index = json.loads(LIBRARY_INDEX.read_bytes())
        if index["cloudrender_library"] == FORMAT and index["sha256"] == entries_digest(index["entries"]):
            return index["entries"]
    except (OSError, ValueError, KeyError, TypeError):
        pass
    raise _damaged(LIBRARY_INDEX)


@functools.cache
def _entry(name: str) -> zipfile.ZipFile:
    try:
        data = entry_path(name).read_bytes()
    except OSError:
        raise _damaged(entry_path(name)) from None
    if hashlib.sha256(data).hexdigest() != _index()[name]["sha256"]:
        raise _damaged(entry_path(name))
    return zipfile.ZipFile(io.BytesIO(data))


def _damaged(path: Path) -> MachineError:
    return MachineError(
        f"The cloud library is damaged: {path} is missing, or is not the file that was shipped. "
        "Install cloudrender again; in a clone, run `git restore cloudrender/library`."
    )
