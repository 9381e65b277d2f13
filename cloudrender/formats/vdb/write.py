"""Writes extinction as one fog volume of floats, zipped, which every build of OpenVDB reads."""

import hashlib
import io
import struct
import uuid
import zlib
from collections.abc import Mapping
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from cloudrender import __version__
from cloudrender.formats.layout import Vec3
from cloudrender.formats.vdb import ACTIVE_MASK, LEAF_SIDE, LEVELS, MAGIC, ZIP

_FORMAT_VERSION, _LIBRARY_VERSION = 224, (8, 0)
_CREATOR = "cloudrender"


def write_vdb(file: IO[bytes], extinction_per_m: NDArray[np.float32], origin_m: Vec3, size_m: Vec3, up: str) -> None:
    """From [z, y, x]. No side is longer than one upper node."""
    voxels = extinction_per_m.transpose(2, 1, 0)
    corner_m, cell_m = np.array(origin_m, float), np.divide(size_m, voxels.shape)
    if up == "y":
        voxels = voxels[:, ::-1].transpose(0, 2, 1)
        corner_m, cell_m = np.array([origin_m[0], origin_m[2], -origin_m[1] - size_m[1]]), cell_m[[0, 2, 1]]
    is_active = voxels > 0
    is_active[0, 0, 0] = is_active[-1, -1, -1] = True  # so that the active box is the one that was asked for
    nodes, leaves = _tree(voxels, is_active)
    about = {
        "class": "fog volume",
        "file_bbox_max": tuple(side - 1 for side in voxels.shape),
        "file_bbox_min": (0, 0, 0),
        "name": "density",
        "units": "1/m",
        "up_axis": up,
    }
    grid = struct.pack("<I", ZIP | ACTIVE_MASK) + _metadata(about) + _transform(corner_m + cell_m / 2, cell_m) + nodes
    # Readers take files with one identifier for the same, and a random one would make no two exports alike.
    digest = hashlib.sha256(grid)
    digest.update(leaves)
    head = MAGIC + struct.pack("<3I?", _FORMAT_VERSION, *_LIBRARY_VERSION, True)
    head += str(uuid.UUID(bytes=digest.digest()[:16])).encode() + _metadata({"creator": f"{_CREATOR} {__version__}"})
    head += struct.pack("<I", 1) + _string("density") + _string("Tree_float_5_4_3") + _string("")
    start = len(head) + 3 * 8
    file.write(head + struct.pack("<3q", start, start + len(grid), start + len(grid) + len(leaves)) + grid)
    file.write(leaves)


def is_own_vdb(head: bytes) -> bool:
    return head.startswith(MAGIC) and _string("creator") in head and f"\0{_CREATOR} ".encode() in head


def _tree(voxels: NDArray[np.float32], is_active: NDArray[np.bool_]) -> tuple[bytes, memoryview]:
    (upper_count, lower_side), (lower_count, _) = LEVELS
    nodes, leaves = io.BytesIO(), io.BytesIO()
    nodes.write(struct.pack("<if2I3i", 1, 0, 0, 1, 0, 0, 0))  # one buffer, no background, no tile, one child at 0
    has_leaf = _any_in_blocks(is_active, LEAF_SIDE)
    has_lower = _any_in_blocks(has_leaf, lower_count)
    nodes.write(_inner_node(_block(has_lower, (0, 0, 0), upper_count)))
    for lower in np.argwhere(has_lower):
        children = _block(has_leaf, lower * lower_count, lower_count)
        nodes.write(_inner_node(children))
        for corner in (lower * lower_side + np.argwhere(children) * LEAF_SIDE).tolist():
            mask = _block(is_active, corner, LEAF_SIDE)
            nodes.write(_bits(mask))
            leaves.write(_bits(mask) + _values(_block(voxels, corner, LEAF_SIDE)[mask].astype("<f4").tobytes()))
    return nodes.getvalue(), leaves.getbuffer()


def _any_in_blocks(mask: NDArray[np.bool_], side: int) -> NDArray[np.bool_]:
    for axis, length in enumerate(mask.shape):
        mask = np.logical_or.reduceat(mask, np.arange(0, length, side), axis)
    return mask


def _block(array: NDArray[Any], corner: Any, side: int) -> NDArray[Any]:
    part = array[tuple(slice(start, start + side) for start in corner)]
    return part if part.size == side**3 else np.pad(part, [(0, side - length) for length in part.shape])


def _inner_node(children: NDArray[np.bool_]) -> bytes:
    return _bits(children) + bytes(children.size // 8) + _values(b"")


def _bits(mask: NDArray[np.bool_]) -> bytes:
    return np.packbits(mask, bitorder="little").tobytes()


def _values(active: bytes) -> bytes:
    """The first byte says that all inactive values are the background."""
    packed = zlib.compress(active, 1)
    length, data = (len(packed), packed) if len(packed) < len(active) else (-len(active), active)
    return struct.pack("<Bq", 0, length) + data


def _transform(first_m: NDArray[np.float64], cell_m: NDArray[np.float64]) -> bytes:
    kind = "UniformScaleTranslateMap" if np.ptp(cell_m) == 0 else "ScaleTranslateMap"
    return _string(kind) + np.array([first_m, cell_m, cell_m, 1 / cell_m, cell_m**-2, 0.5 / cell_m], "<f8").tobytes()


def _metadata(entries: Mapping[str, object]) -> bytes:
    parts = [struct.pack("<I", len(entries))]
    for name, value in entries.items():
        kind, data = (
            ("vec3i", struct.pack("<I3i", 12, *value)) if isinstance(value, tuple) else ("string", _string(value))
        )
        parts += [_string(name), _string(kind), data]
    return b"".join(parts)


def _string(text: object) -> bytes:
    data = str(text).encode()
    return struct.pack("<I", len(data)) + data
