"""What the headers of a volume, or of a sequence of them, tell."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from cloudrender.formats.failures import BadFile
from cloudrender.scene import limits

Cells = tuple[int, int, int]
"""Along z, y and x."""
Vec3 = tuple[float, float, float]
Units = Literal["1/m", "1/km", "kg/m3", "g/m3", "kg/kg", "g/kg"]

_MOST_VELOCITY_CELLS = 96  # along the longest side


class BadField(BadFile):
    """The file is sound, but the grid or variable to read is not there, or is unfit."""


@dataclass(frozen=True)
class Layout:
    format: Literal["npy", "vdb", "netcdf"]
    shape: Cells
    count: int = 1
    """Of snapshots: one a file, or those along a file's time axis."""
    origin_m: Vec3 | None = None
    size_m: Vec3 | None = None
    """With `origin_m`, the box where the files put themselves, with z up."""
    units: Units | None = None
    times_s: tuple[float, ...] | None = None
    """Of the snapshots, from the first, if the file gives them."""
    velocity_shape: Cells | None = None
    field: str = ""
    up: str = "z"


def check_cells(path: Path, shape: tuple[int, ...], remedy: str = "resample it") -> None:
    if max(shape) > limits.MAX_GRID_SIDE or math.prod(shape) > limits.MAX_GRID_CELLS:
        raise BadFile.at(
            path,
            f"has the shape {shape}, and the limits are {limits.MAX_GRID_SIDE} a side "
            f"and {limits.MAX_GRID_CELLS:,} cells; {remedy}",
        )


def coarse_shape(shape: Cells) -> Cells:
    """Fine enough for a velocity."""
    z, y, x = (math.ceil(side * min(1, _MOST_VELOCITY_CELLS / max(shape))) for side in shape)
    return z, y, x
