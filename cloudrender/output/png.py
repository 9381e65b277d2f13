"""PNG at 8 or 16 bits. Pillow cannot write 16-bit colour, and takes several times as long over 8-bit."""

import struct
import zlib
from typing import Any

import numpy as np
from numpy.typing import NDArray

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_TYPES = {3: 2, 4: 6}
_FILTER_UP = 2
_PERCEPTUAL_INTENT = b"\0"
_ROWS_A_CHUNK = 256


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I4s", len(body), kind) + body + struct.pack(">I", zlib.crc32(body, zlib.crc32(kind)))


def encode(pixels: NDArray[Any]) -> bytes:
    """An sRGB file from uint8 or uint16 [row, column, RGB or RGBA]."""
    height, width, channels = pixels.shape
    header = struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, _COLOUR_TYPES[channels], 0, 0, 0)
    parts = [_SIGNATURE, _chunk(b"IHDR", header), _chunk(b"sRGB", _PERCEPTUAL_INTENT)]

    # Dither leaves no long matches to find, so run-length coding packs as well as a search and is far quicker.
    deflate = zlib.compressobj(1, strategy=zlib.Z_RLE)
    above = np.zeros((1, width * channels * pixels.itemsize), np.uint8)
    for top in range(0, height, _ROWS_A_CHUNK):
        band = np.ascontiguousarray(pixels[top : top + _ROWS_A_CHUNK], pixels.dtype.newbyteorder(">"))
        rows = band.reshape(len(band), -1).view(np.uint8)
        filtered = np.insert(np.diff(rows, axis=0, prepend=above), 0, _FILTER_UP, axis=1)
        parts.append(_chunk(b"IDAT", deflate.compress(filtered.data)))
        above = rows[-1:]
    return b"".join([*parts, _chunk(b"IDAT", deflate.flush()), _chunk(b"IEND", b"")])
