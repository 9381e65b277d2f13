"""The grids that a VDB file lists, with their metadata and transforms."""

import re
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import dataclass, replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.failures import BadFile, reading
from cloudrender.formats.layout import check_cells
from cloudrender.formats.vdb import ACTIVE_MASK, BLOSC, MAGIC, ZIP
from cloudrender.formats.vdb.stream import Stream
from cloudrender.formats.vdb.tree import Box, Storage, Tree

RESAMPLE = "crop it or give it larger voxels, as with Houdini's VDB Resample"

_RESAVE = "save it again from Blender or Houdini"
_VERSIONS = range(222, 226)  # from OpenVDB 1.0 on
_MOST_GRIDS = 10_000
_UUID_BYTES = 36
_VALUES = {"half": ("<f2", 1), "float": ("<f4", 1), "double": ("<f8", 1), "vec3s": ("<f4", 3), "vec3d": ("<f8", 3)}
_DERIVED_SCALES = "96x"  # four more vectors, which follow from the scale
_FRUSTUM = "NonlinearFrustumMap"


@dataclass(frozen=True)
class Grid:
    name: str
    kind: str
    metadata: dict[str, Any]
    """With the file's own under it."""
    to_world: NDArray[np.float64] | None
    """[3, 4], from a voxel's index to its centre; None for a frustum."""
    storage: Storage | None
    """None for values that are not real numbers or vectors of them."""
    tree_at: int


class Archive:
    def __init__(self, path: Path, stream: Stream) -> None:
        self.path, self._stream = path, stream
        if stream.read(len(MAGIC)) != MAGIC:
            raise ValueError("it does not start as one")
        version, _, _, self._has_offsets = stream.numbers("3I?")
        if version not in _VERSIONS:
            problem = f"is in version {version} of the VDB format, and {_VERSIONS[0]} to {_VERSIONS[-1]} are read"
            raise BadFile.at(path, f"{problem}; {_RESAVE}")
        stream.read(_UUID_BYTES)
        self._metadata = stream.metadata()
        self._count, self._first_at = stream.count(_MOST_GRIDS), stream.position

    def grids(self) -> Iterator[Grid]:
        """One by one, for a file without offsets must be read through to find the next."""
        stream, next_at = self._stream, self._first_at
        earlier: dict[str, Grid] = {}
        for _ in range(self._count):
            stream.seek(next_at)
            name, kind, parent = stream.string(), stream.string(), stream.string()
            start, _, next_at, compression = stream.numbers("3qI")
            if self._has_offsets and not start + 4 == stream.position < next_at <= stream.size:
                raise ValueError("it is cut short")
            metadata, to_world = {**self._metadata, **stream.metadata()}, _transform(stream)
            # Grids of one name are told apart by a number after this separator.
            grid = Grid(name.split("\x1e")[0], kind, metadata, to_world, _storage(kind, compression), stream.position)
            if parent and parent not in earlier:
                raise ValueError("a grid shares the voxels of one that is not there")
            earlier[name] = replace(earlier[parent], name=grid.name, to_world=to_world) if parent else grid
            yield earlier[name]
            if not self._has_offsets:
                next_at = grid.tree_at if parent else self._end_of(grid)

    def box(self, grid: Grid) -> Box | None:
        """Of the active voxels. Most files state it."""
        low, high = (grid.metadata.get(f"file_bbox_{end}") for end in ("min", "max"))
        if isinstance(low, tuple) and isinstance(high, tuple):
            box = (np.array(low), np.array(high) + 1) if np.less_equal(low, high).all() else None
        else:
            box = self._tree(grid).active_box()
        if box:
            check_cells(self.path, tuple((box[1] - box[0])[::-1].tolist()), RESAMPLE)
        return box

    def voxels(self, grid: Grid) -> tuple[NDArray[np.float32], Box] | None:
        """[x, y, z, channel], and the box that they fill; None if none is active."""
        stated, tree = self.box(grid), self._tree(grid)
        if (box := tree.active_box()) is None:
            return None
        if stated is None or (box[0] < stated[0]).any() or (box[1] > stated[1]).any():
            raise ValueError("it has voxels outside the box that it states")
        with np.errstate(over="ignore", invalid="ignore"):
            return tree.dense(box), box

    def _tree(self, grid: Grid) -> Tree:
        if grid.storage is None:
            raise BadFile.at(self.path, f"has a grid of the type {grid.kind[:60]!r} in the way; save the density alone")
        self._stream.seek(grid.tree_at)
        return Tree(self._stream, grid.storage)

    def _end_of(self, grid: Grid) -> int:
        self._tree(grid).skip_leaves()
        return self._stream.position


@contextmanager
def opened(path: Path) -> Iterator[Archive]:
    with reading(path, "OpenVDB file", _RESAVE), path.open("rb") as file:
        yield Archive(path, Stream(file))


def _storage(kind: str, compression: int) -> Storage | None:
    if compression & ~(ZIP | ACTIVE_MASK | BLOSC):
        raise ValueError("it is compressed in an unknown way")
    match = re.fullmatch(rf"Tree_({'|'.join(_VALUES)})_5_4_3(_HalfFloat)?", kind)
    if not match:
        return None
    dtype, channels = _VALUES[match[1]]
    return Storage(np.dtype(dtype), channels, bool(match[2]) and match[1] != "half", compression)


def _transform(stream: Stream) -> NDArray[np.float64] | None:
    kind = stream.string()
    if is_frustum := kind == _FRUSTUM:
        stream.numbers("8d")  # its box, taper and depth; a linear map follows
        kind = stream.string()
    matrix = np.eye(3, 4)
    if kind in ("AffineMap", "UnitaryMap"):
        matrix[:] = np.reshape(stream.numbers("16d"), (4, 4)).T[:3]  # OpenVDB multiplies row vectors
    elif re.fullmatch("(Uniform)?Scale(Translate)?Map|TranslationMap", kind):
        matrix[:, 3] = stream.numbers("3d") if "Translat" in kind else 0
        matrix[:, :3] = np.diag(stream.numbers(f"3d{_DERIVED_SCALES}") if "Scale" in kind else (1, 1, 1))
    else:
        raise ValueError(f"it has a transform of the unknown kind {kind[:60]!r}")
    if not ((np.abs(matrix) < 1e12).all() and np.linalg.svd(matrix[:, :3], compute_uv=False).min() > 1e-12):
        raise ValueError("its voxels have no size or no place")
    return None if is_frustum else matrix
