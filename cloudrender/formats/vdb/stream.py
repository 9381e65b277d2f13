"""The numbers, strings and packed blocks that a VDB file is made of. A ValueError means that the file is damaged."""

import os
import struct
import zlib
from typing import IO, Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.vdb import BLOSC, ZIP

_LONGEST_STRING = 1 << 16
_MOST_METADATA = 10_000
_BLOSC_HEADER_BYTES = 16


class Stream:
    def __init__(self, file: IO[bytes]) -> None:
        self._file = file
        self.size = file.seek(0, os.SEEK_END)
        self.position = file.seek(0)

    def seek(self, position: int) -> None:
        if not 0 <= position <= self.size:
            raise ValueError("it is cut short")
        self.position = self._file.seek(position)

    def read(self, count: int) -> bytes:
        if not 0 <= count <= self.size - self.position:
            raise ValueError("it is cut short")
        self.position += count
        return self._file.read(count)

    def numbers(self, layout: str) -> tuple[Any, ...]:
        return struct.unpack(f"<{layout}", self.read(struct.calcsize(f"<{layout}")))

    def count(self, most: int) -> int:
        count = int.from_bytes(self.read(4), "little")
        if count > most:
            raise ValueError(f"it counts {count:,} of something that can have {most:,}")
        return count

    def string(self) -> str:
        return self.read(self.count(_LONGEST_STRING)).decode(errors="replace")

    def metadata(self) -> dict[str, Any]:
        """Those entries that are text or a voxel's index."""
        found: dict[str, Any] = {}
        for _ in range(self.count(_MOST_METADATA)):
            name, kind, length = self.string(), self.string(), self.count(2**32)
            if kind == "string" and length <= _LONGEST_STRING:
                found[name] = self.read(length).decode(errors="replace")
            elif kind == "vec3i" and length == 12:
                found[name] = self.numbers("3i")
            else:
                self.seek(self.position + length)
        return found

    def mask(self, bits: int) -> NDArray[np.bool_]:
        return np.unpackbits(np.frombuffer(self.read(bits // 8), np.uint8), bitorder="little").view(bool)

    def block(self, length: int, compression: int) -> bytes:
        """Exactly `length` bytes, unpacked."""
        if not compression & (ZIP | BLOSC):
            return self.read(length)
        (stored,) = self.numbers("q")  # negative where packing did not pay
        if abs(stored) > 2 * length + 1024:
            raise ValueError("a block has the wrong size")
        data = self.read(abs(stored))
        if stored > 0:
            data = _from_blosc(data, length) if compression & BLOSC else _from_zip(data, length)
        if len(data) != length:
            raise ValueError("a block has the wrong size")
        return data


def _from_zip(packed: bytes, length: int) -> bytes:
    unpacker = zlib.decompressobj()
    try:
        data = unpacker.decompress(packed, length + 1)
    except zlib.error as error:
        raise ValueError(f"a Zip block: {error}") from None
    if not unpacker.eof:
        raise ValueError("a Zip block does not end")
    return data


def _from_blosc(packed: bytes, length: int) -> bytes:
    import blosc

    if len(packed) < _BLOSC_HEADER_BYTES or int.from_bytes(packed[4:8], "little") != length:
        raise ValueError("a Blosc block has the wrong size")
    try:
        return bytes(blosc.decompress(packed)) if length else b""
    except blosc.blosc_extension.error as error:
        raise ValueError(f"a Blosc block: {error}") from None
