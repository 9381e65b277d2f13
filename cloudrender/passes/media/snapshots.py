"""The instants that a `grid` has files for: which of them a frame needs, and what they hold."""

from bisect import bisect_right
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.failures import BadFile
from cloudrender.formats.npy import read_npy
from cloudrender.passes.media.water import extinction_per_unit
from cloudrender.scene.limits import MAX_NUMBER
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.volumes import Grid
from cloudrender.scene.sequences import FileSequence
from cloudrender.timeline.state import FrameState

_SAME_INSTANT = 1e-6  # of an interval
# Solvers leave values a little below zero beside sharp edges.
_UNDERSHOOT_SHARE, _UNDERSHOOT = 0.1, 1e-6


class Snapshots:
    def __init__(self, scene: Scene, spec: Grid) -> None:
        self._spec, self._fps = spec, scene.output.fps
        self.layout = layout = spec.layout()
        self.times_s = (
            tuple(spec.interval * index for index in range(layout.count)) if spec.interval else layout.times_s
        )
        """In world seconds; None where there is a snapshot for each frame."""
        self.has_velocities = bool(layout.velocity_shape and spec.velocity_scale and self.times_s)

    def position(self, state: FrameState) -> float:
        """Counted in snapshots from the first. It may lie beyond the ends."""
        if not self.times_s or len(self.times_s) == 1:
            return round(state.video_s * self._fps)
        before = min(max(bisect_right(self.times_s, state.world_s) - 1, 0), len(self.times_s) - 2)
        position = before + (state.world_s - self.times_s[before]) / (self.times_s[before + 1] - self.times_s[before])
        return round(position) if abs(position - round(position)) < _SAME_INSTANT else position

    def at(self, state: FrameState) -> tuple[int, float]:
        """A snapshot, and the share of the way to the next. The first and the last hold before and after."""
        index, share = divmod(min(max(self.position(state), 0), self.layout.count - 1), 1)
        return int(index), share

    def files_at(self, state: FrameState) -> set[Path]:
        index, share = self.at(state)
        indices = (index, index + 1) if share else (index,)
        moving = indices if share and self.has_velocities else ()
        return {*map(self.path, indices), *map(self._velocity_path, moving)}

    def path(self, index: int) -> Path:
        file = self._spec.file
        return file if isinstance(file, Path) else file.paths[min(index, len(file.paths) - 1)]

    def densities(self, index: int) -> NDArray[np.float32]:
        """[z, y, x]; extinction per metre if the values have units. The loader has checked the headers."""
        spec, layout, path = self._spec, self.layout, self.path(index)
        if layout.format == "vdb":
            from cloudrender.formats.vdb.volume import read_vdb_densities

            values = read_vdb_densities(path, layout)
        elif layout.format == "netcdf":
            from cloudrender.formats.netcdf import read_netcdf_densities

            values = read_netcdf_densities(path, layout, self._within_file(index))
        else:
            values = read_npy(path)
        _check_shape(path, values, layout.shape)
        low, high = float(values.min()), float(values.max())
        if not (low >= -_UNDERSHOOT_SHARE * high - _UNDERSHOOT and high <= MAX_NUMBER):
            remedy = "clean it with numpy.nan_to_num and numpy.clip" if layout.format == "npy" else "pick another field"
            raise BadFile.at(
                path, f"holds densities from {low:g} to {high:g}, but they must be from 0 to {MAX_NUMBER:g}; {remedy}"
            )
        values = np.ascontiguousarray(values.clip(0) if low < 0 else values, np.float32)
        if spec.units:
            altitudes_m = spec.origin.at(0)[2] + (np.arange(len(values)) + 0.5) * spec.size[2] / len(values)
            values *= extinction_per_unit(spec.units, altitudes_m, spec.effective_radius)[:, None, None]
        return values

    def velocities(self, index: int) -> NDArray[np.float32]:
        """[z, y, x, (east, north, up)], in edges of the box a second."""
        layout, path = self.layout, self._velocity_path(index)
        if layout.format == "vdb":
            from cloudrender.formats.vdb.volume import read_vdb_velocities

            values = read_vdb_velocities(path, layout)
        elif layout.format == "netcdf":
            from cloudrender.formats.netcdf import read_netcdf_velocities

            values = read_netcdf_velocities(path, layout, self._within_file(index))
        else:
            values = read_npy(path)
        _check_shape(path, values, (*(layout.velocity_shape or ()), 3))
        if not float(np.abs(values).max()) <= MAX_NUMBER:
            raise BadFile.at(path, "holds velocities that are not finite; mend them, or set velocity_scale to 0")
        return np.asarray(values * np.divide(self._spec.velocity_scale, layout.size_m or self._spec.size), np.float32)

    def _velocity_path(self, index: int) -> Path:
        file = self._spec.file
        return (
            file.velocity_paths[index] if isinstance(file, FileSequence) and file.velocity_paths else self.path(index)
        )

    def _within_file(self, index: int) -> int:
        file = self._spec.file
        return index if isinstance(file, Path) or len(file.paths) == 1 else 0


def _check_shape(path: Path, values: NDArray[np.float32], shape: tuple[int, ...]) -> None:
    if values.shape != shape:
        raise BadFile.at(path, "has changed since the command began; run it again")
