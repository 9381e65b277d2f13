"""From a grid's sparse tree to a dense array. Only active voxels and tiles count."""

from dataclasses import dataclass
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.vdb import ACTIVE_MASK, LEAF_SIDE, LEVELS
from cloudrender.formats.vdb.stream import Stream
from cloudrender.scene import limits

Index = NDArray[np.int64]
Box = tuple[Index, Index]
"""The lowest voxel, and the one past the highest."""

_LEAF_VOXELS = LEAF_SIDE**3
_ROOT_CHILD_SIDE = LEVELS[0][0] * LEVELS[0][1]
_MOST_ROOT_ENTRIES = 512
_MOST_NODES = 4 * limits.MAX_GRID_CELLS // _LEAF_VOXELS
# A byte before each node's values says what describes its inactive ones: how many values, and whether a mask.
_INACTIVE_PARTS = ((0, False), (0, False), (1, False), (0, True), (1, True), (2, True), (0, False))
_ALL_STORED = 6


@dataclass(frozen=True)
class Storage:
    dtype: np.dtype[Any]
    channels: int
    is_halved: bool
    """Whether the nodes' values are cut to 16 bits. Single values keep their size."""
    compression: int


class Tree:
    """Reads the nodes; the leaves' values follow them in the stream."""

    def __init__(self, stream: Stream, storage: Storage) -> None:
        self._stream, self._storage = stream, storage
        self._value_bytes = storage.dtype.itemsize * storage.channels
        self._tiles: list[tuple[Index, int, NDArray[Any]]] = []  # corners, side, values
        self._leaf_corners: list[Index] = [np.zeros((0, 3), np.int64)]
        self._leaf_masks = bytearray()
        self._node_count = 0
        self._read_root()

    def active_box(self) -> Box | None:
        corners = np.concatenate(self._leaf_corners)
        rows = np.frombuffer(self._leaf_masks, np.uint8).reshape(-1, LEAF_SIDE, LEAF_SIDE)  # a byte runs along z
        along_z = np.unpackbits(np.bitwise_or.reduce(rows, (1, 2))[:, None], 1, bitorder="little").view(bool)
        used, is_active = np.stack([rows.any(2), rows.any(1), along_z], 1), rows.any((1, 2))
        lows = [(corners + used.argmax(2))[is_active], *(corners for corners, _, _ in self._tiles)]
        highs = [(corners + LEAF_SIDE - used[..., ::-1].argmax(2))[is_active]]
        highs += [corners + side for corners, side, _ in self._tiles]
        return (np.concatenate(lows).min(0), np.concatenate(highs).max(0)) if sum(map(len, lows)) else None

    def dense(self, box: Box) -> NDArray[np.float32]:
        """[x, y, z, channel] over a box that holds all that is active."""
        low = box[0] // LEAF_SIDE * LEAF_SIDE
        voxels = np.zeros((*(-((low - box[1]) // LEAF_SIDE) * LEAF_SIDE), self._storage.channels), np.float32)
        for corners, side, values in self._tiles:
            for (x, y, z), value in zip((corners - low).tolist(), values, strict=True):
                voxels[x : x + side, y : y + side, z : z + side] = value
        for index, (x, y, z) in enumerate((np.concatenate(self._leaf_corners) - low).tolist()):
            mask, values = self._leaf(index)
            if len(values):
                leaf = voxels[x : x + LEAF_SIDE, y : y + LEAF_SIDE, z : z + LEAF_SIDE]
                leaf[mask.reshape(leaf.shape[:3])] = values
        return voxels[tuple(map(slice, box[0] - low, box[1] - low))]

    def skip_leaves(self) -> None:
        for index in range(sum(map(len, self._leaf_corners))):
            self._leaf(index)

    def _read_root(self) -> None:
        stream = self._stream
        if stream.numbers("i") != (1,):
            raise ValueError("its tree does not start as one")
        stream.read(self._value_bytes)  # the background
        tiles, children = stream.count(_MOST_ROOT_ENTRIES), stream.count(_MOST_ROOT_ENTRIES)
        seen = set()
        for entry in range(tiles + children):
            corner = stream.numbers("3i")
            if corner in seen or any(part % _ROOT_CHILD_SIDE for part in corner):
                raise ValueError("a node is out of place")
            seen.add(corner)
            if entry >= tiles:
                self._read_inner(np.array(corner), 0)
                continue
            value = np.frombuffer(stream.read(self._value_bytes), self._storage.dtype)
            if stream.numbers("?")[0]:
                self._tiles.append((np.array([corner]), _ROOT_CHILD_SIDE, value[None]))

    def _read_inner(self, corner: Index, level: int) -> None:
        count, child_side = LEVELS[level]
        has_child, is_active = self._stream.mask(count**3), self._stream.mask(count**3)
        if (has_child & is_active).any():
            raise ValueError("a node is both a tile and a branch")
        children, tiles = (
            corner + child_side * np.argwhere(bits.reshape(3 * [count])) for bits in (has_child, is_active)
        )
        self._node_count += len(children) + len(tiles)
        if self._node_count > _MOST_NODES:
            raise ValueError(f"its tree has more than {_MOST_NODES:,} nodes, which is the limit")
        values = self._active_values(is_active)
        if len(tiles):
            self._tiles.append((tiles, child_side, values))
        if level + 1 < len(LEVELS):
            for child in children:
                self._read_inner(child, level + 1)
        else:
            self._leaf_corners.append(children)
            self._leaf_masks += self._stream.read(len(children) * _LEAF_VOXELS // 8)

    def _leaf(self, index: int) -> tuple[NDArray[np.bool_], NDArray[Any]]:
        stored = self._stream.read(_LEAF_VOXELS // 8)
        if stored != self._leaf_masks[index * len(stored) : (index + 1) * len(stored)]:
            raise ValueError("a leaf does not match the tree")
        mask = np.unpackbits(np.frombuffer(stored, np.uint8), bitorder="little").view(bool)
        return mask, self._active_values(mask)

    def _active_values(self, is_active: NDArray[np.bool_]) -> NDArray[Any]:
        stream, storage = self._stream, self._storage
        form = stream.read(1)[0]
        if form >= len(_INACTIVE_PARTS):
            raise ValueError("a node is packed in an unknown way")
        inactive_values, has_mask = _INACTIVE_PARTS[form]
        stream.read(inactive_values * self._value_bytes + has_mask * len(is_active) // 8)
        is_whole = form == _ALL_STORED or not storage.compression & ACTIVE_MASK
        count = len(is_active) if is_whole else int(np.count_nonzero(is_active))
        dtype = np.dtype("<f2") if storage.is_halved else storage.dtype
        is_absent = storage.is_halved and not count  # otherwise even no values make a block
        data = b"" if is_absent else stream.block(count * storage.channels * dtype.itemsize, storage.compression)
        values = np.frombuffer(data, dtype).reshape(count, storage.channels)
        return values[is_active] if is_whole else values
