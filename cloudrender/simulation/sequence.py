"""The folder that a simulation writes: its snapshots, and what says how they were made."""

import io
import json
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.output.atomic import write_bytes
from cloudrender.simulation.recipe import Recipe

FORMAT = 1
RECORD_NAME = "simulation.json"
_NAMES = ("cloud", "excess", "velocity")


@dataclass(frozen=True)
class Sequence:
    folder: Path
    recipe: Recipe

    def path(self, name: str, number: int) -> Path:
        """`name` is `cloud`, `excess` or `velocity`; snapshots count from 1."""
        return self.folder / f"{name}.{number:04}.npy"

    def has(self, number: int) -> bool:
        return all(self.path(name, number).is_file() for name in _NAMES)

    def is_complete(self) -> bool:
        return all(self.has(number) for number in range(1, self.recipe.time.snapshots + 1))

    def snapshot_files(self) -> list[Path]:
        """Those that are there, of whatever recipe."""
        return [path for name in _NAMES for path in self.folder.glob(f"{name}.[0-9][0-9][0-9][0-9].npy")]

    def read(self, name: str, number: int) -> NDArray[np.float32]:
        return np.asarray(np.load(self.path(name, number)), np.float32)

    def write(self, name: str, number: int, values: NDArray[Any]) -> None:
        save_array(self.path(name, number), values.astype(np.float16))

    def record(self) -> dict[str, Any]:
        return {"cloudrender_simulation": FORMAT, "recipe": json.loads(json.dumps(_plain(self.recipe)))}

    def scene_text(self) -> str:
        """A scene that plays the sequence."""
        box, timing = self.recipe.grid, self.recipe.time
        width_m, length_m, depth_m = (count * edge_m for count, edge_m in zip(box.cells, box.cell, strict=True))
        back_m, middle_m = 0.5 * length_m + max(width_m, depth_m), box.floor + depth_m / 2
        return (
            f"output: {{size: [960, 540], fps: 24, duration: 10}}\n"
            f"time: {{speed: {timing.duration / 10:g}}}\n"
            f"camera: {{position: [0, {-back_m:g}, 2], look_at: [0, 0, {middle_m:g}], fov: 60}}\n"
            f'clouds:\n  - type: grid\n    file: "cloud.####.npy"\n    interval: {timing.interval:g}\n'
            f"    origin: [{-width_m / 2:g}, {-length_m / 2:g}, {box.floor:g}]\n"
            f"    size: [{width_m:g}, {length_m:g}, {depth_m:g}]\n    extinction: 1\n"
        )


def save_array(path: Path, values: NDArray[Any]) -> None:
    stream = io.BytesIO()
    np.save(stream, values)
    write_bytes(path, stream.getvalue())


def _plain(recipe: Recipe) -> Any:
    def track(value: Any) -> Any:
        return [value.times_s, value.values, value.eases]

    return recipe.model_dump(exclude_defaults=True, fallback=track, warnings=False)
