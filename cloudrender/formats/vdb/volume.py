"""VDB grids as upright volumes. The files of a sequence share one box: the least about all their active voxels."""

import itertools
from collections.abc import Sequence
from pathlib import Path
from typing import get_args

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.failures import BadFile
from cloudrender.formats.layout import BadField, Cells, Layout, Units, check_cells, coarse_shape
from cloudrender.formats.resampling import placed
from cloudrender.formats.vdb.archive import RESAMPLE, Archive, Grid, opened

TO_UPRIGHT = {"z": np.eye(3), "y": np.array([[1.0, 0, 0], [0, 0, -1], [0, 1, 0]])}
"""From a file's axes to east, north and up. With y up, z points south."""

_VELOCITY_NAMES = ("vel", "velocity", "v")


def survey_vdb(paths: Sequence[Path], field: str | None, up: str | None) -> Layout:
    corners, cell_m, units, moves = [], None, None, len(paths) > 1
    for path in paths:
        with opened(path) as archive:
            grid = _density(archive, field)
            field, up, units = grid.name, up or _usual_up(grid), units or grid.metadata.get("units")
            moves = moves and _velocity(archive) is not None
            if box := archive.box(grid):
                matrix = _to_upright(archive, grid, up)
                corners += [matrix @ (*np.subtract(corner, 0.5), 1) for corner in itertools.product(*np.transpose(box))]
                cell_m = np.linalg.norm(matrix[:, :3], axis=1) if cell_m is None else cell_m
    assert field is not None and up is not None
    if cell_m is None:
        return Layout("vdb", (1, 1, 1), len(paths), field=field, up=up)
    origin_m, size_m = np.min(corners, 0), np.ptp(corners, 0)
    x, y, z = (max(1, round(cells)) for cells in (size_m / cell_m).tolist())
    check_cells(
        paths[-1], (z, y, x), RESAMPLE if len(paths) == 1 else f"that is with the files before it, so {RESAMPLE}"
    )
    return Layout(
        "vdb",
        (z, y, x),
        len(paths),
        tuple(origin_m.tolist()),
        tuple(size_m.tolist()),
        units if units in get_args(Units) else None,
        velocity_shape=coarse_shape((z, y, x)) if moves else None,
        field=field,
        up=up,
    )


def read_vdb_densities(path: Path, layout: Layout) -> NDArray[np.float32]:
    with opened(path) as archive:
        return _filling(archive, _density(archive, layout.field), layout, layout.shape)[..., 0]


def read_vdb_velocities(path: Path, layout: Layout) -> NDArray[np.float32]:
    with opened(path) as archive:
        if (grid := _velocity(archive)) is None or layout.velocity_shape is None:
            raise ValueError("its velocity is gone")
        vectors = _filling(archive, grid, layout, layout.velocity_shape)
        return np.asarray(vectors @ TO_UPRIGHT[layout.up].T, np.float32)


def _density(archive: Archive, field: str | None) -> Grid:
    others = []
    for grid in archive.grids():
        if grid.name == ("density" if field is None else field):
            break
        others.append(grid)
    else:
        scalars = [grid for grid in others if grid.storage and grid.storage.channels == 1]
        if field is not None or len(scalars) != 1:
            names = ", ".join(repr(grid.name[:40]) for grid in others[:12]) or "none"
            raise BadField.at(archive.path, f"has no grid {field or 'density'!r}; set field to one of its own: {names}")
        grid = scalars[0]
    if not grid.storage or grid.storage.channels != 1:
        raise BadField.at(archive.path, f"holds {grid.kind[:60]!r} in {grid.name[:40]!r}; pick a grid of floats")
    if grid.metadata.get("class") == "level set":
        raise BadField.at(archive.path, f"holds a level set in {grid.name[:40]!r}; convert it to a fog volume")
    return grid


def _velocity(archive: Archive) -> Grid | None:
    vectors = (grid for grid in archive.grids() if grid.storage and grid.storage.channels == 3)
    return next((grid for grid in vectors if grid.name in _VELOCITY_NAMES), None)


def _usual_up(grid: Grid) -> str:
    """The format does not say, but its writers have their habits."""
    is_y_up = "houdini" in str(grid.metadata.get("creator")).lower() or grid.metadata.get("up_axis") == "y"
    return "y" if is_y_up else "z"


def _to_upright(archive: Archive, grid: Grid, up: str) -> NDArray[np.float64]:
    if grid.to_world is None:
        raise BadFile.at(archive.path, "has voxels in a camera's frustum; resample it to a box")
    return np.asarray(TO_UPRIGHT[up] @ grid.to_world)


def _filling(archive: Archive, grid: Grid, layout: Layout, shape: Cells) -> NDArray[np.float32]:
    """[z, y, x, channel] over the layout's box."""
    assert grid.storage
    found = archive.voxels(grid)
    if found is None or layout.origin_m is None or layout.size_m is None:
        return np.zeros((*shape, grid.storage.channels), np.float32)
    voxels, (low, _) = found
    matrix, cell_m = _to_upright(archive, grid, layout.up), np.divide(layout.size_m, shape[::-1])
    to_voxel = np.linalg.inv(matrix[:, :3])
    first = to_voxel @ (layout.origin_m + cell_m / 2 - matrix[:, 3]) - low
    return placed(voxels, (to_voxel * cell_m)[:, ::-1], first.astype(np.float64), shape)
