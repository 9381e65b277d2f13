"""VDB files in forms that `export` does not write. benchmarks/vdb_check.py has OpenVDB itself write such files."""

import struct
import zlib
from dataclasses import dataclass, field
from pathlib import Path

import blosc
import numpy as np

NONE, ZIP, MASK, BLOSC = 0, 1, 2, 4


def text(value):
    return struct.pack("<I", len(value)) + value.encode()


def metadata(entries):
    def entry(name, value):
        is_text = isinstance(value, str)
        return text(name) + (
            text("string") + text(value) if is_text else text("vec3i") + struct.pack("<I3i", 12, *value)
        )

    return struct.pack("<I", len(entries)) + b"".join(entry(*each) for each in entries.items())


def bits(count, places):
    return np.packbits(np.isin(np.arange(count), list(places)), bitorder="little").tobytes()


@dataclass
class Grid:
    """Leaves of [x, y, z] values and tiles of 8 voxels a side, by their corners within one lower node."""

    leaves: dict
    tiles: dict = field(default_factory=dict)
    node: tuple = (0, 0, 0)
    name: str = "density"
    kind: str = "float"
    half: bool = False
    compression: int = ZIP | MASK
    inactive_form: int = 0
    matrix: np.ndarray = field(default_factory=lambda: np.eye(4))
    about: dict = field(default_factory=dict)

    def body(self):
        size = {"float": 4, "double": 8, "vec3s": 12}[self.kind]
        leaves, tiles = (
            dict(sorted({np.dot(corner, (256, 16, 1)) // 8: value for corner, value in each.items()}.items()))
            for each in (self.leaves, self.tiles)
        )
        root = np.array(self.node) // 4096 * 4096
        parts = [struct.pack("<I", self.compression), metadata(self.about), text("AffineMap"), self.matrix.T.tobytes()]
        parts += [struct.pack("<i", 1), bytes(size), struct.pack("<2I3i", 0, 1, *root)]
        parts += [bits(32**3, [np.dot(self.node - root, (1024, 32, 1)) // 128]), bits(32**3, [])]
        parts += [self._values(np.zeros((32**3, size // 12 * 2 + 1)), size), bits(16**3, leaves), bits(16**3, tiles)]
        table = np.zeros((16**3, size // 12 * 2 + 1))
        for at, value in tiles.items():
            table[at] = value
        voxels = [leaf.reshape(512, -1) for leaf in leaves.values()]
        masks = [bits(512, np.flatnonzero(leaf.any(1))) for leaf in voxels]
        parts += [self._values(table, size), *masks]
        return b"".join(parts + [mask + self._values(leaf, size) for mask, leaf in zip(masks, voxels, strict=True)])

    def _values(self, values, size):
        form = self.inactive_form if self.compression & MASK else 6
        head = bytes([form]) + b"\x3f" * (size * [0, 0, 1, 0, 1, 2, 0][form] + len(values) // 8 * (form in (3, 4, 5)))
        stored = values if form == 6 else values[values.any(1)]
        data = stored.astype("<f2" if self.half else "<f8" if size == 8 else "<f4").tobytes()
        if not self.compression & (ZIP | BLOSC) or (self.half and not data):
            return head + data
        packed = blosc.compress(data, 4, cname="lz4") if self.compression & BLOSC else zlib.compress(data)
        pays = self.compression & BLOSC or len(packed) < len(data)
        return head + (struct.pack("<q", len(packed)) + packed if pays else struct.pack("<q", -len(data)) + data)


def write(name, *grids, creator="", has_offsets=True, version=224):
    data = b" BDV\0\0\0\0" + struct.pack("<3I?", version, 9, 0, has_offsets) + b"0" * 36
    data += metadata({"creator": creator}) + struct.pack("<I", len(grids))
    for grid in grids:
        data += text(grid.name) + text(f"Tree_{grid.kind}_5_4_3" + "_HalfFloat" * grid.half) + text("")
        body, start = grid.body(), len(data) + 24
        data += (struct.pack("<3q", start, 0, start + len(body)) if has_offsets else bytes(24)) + body
    Path(name).write_bytes(data)
    return name
