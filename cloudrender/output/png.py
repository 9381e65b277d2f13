"""PNG at 8 or 16 bits. Pillow cannot write 16-bit colour, and takes several times as long over 8-bit."""

import struct
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import TYPE_CHECKING, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

if TYPE_CHECKING:
    from PIL.Image import Image

_SIGNATURE = b"\x89PNG\r\n\x1a\n"
_COLOUR_TYPE_BY_CHANNELS = {1: 0, 2: 4, 3: 2, 4: 6}
_ALPHA_BIT = 4
_DEPTH_OFFSET = 24
_FILTER_UP = 2
_PERCEPTUAL_INTENT = b"\0"
_PIXELS_A_CHUNK = 1 << 20


class Shape(NamedTuple):
    width: int
    height: int
    alpha: bool

    def turned(self, exif_orientation: int | None) -> "Shape":
        return Shape(self.height, self.width, self.alpha) if exif_orientation in (5, 6, 7, 8) else self


def _chunk(kind: bytes, body: bytes) -> bytes:
    return struct.pack(">I4s", len(body), kind) + body + struct.pack(">I", zlib.crc32(body, zlib.crc32(kind)))


def encode_png(pixels: NDArray[Any], text: Mapping[str, str] | None = None) -> bytes:
    """An sRGB file from uint8 or uint16 [row, column] or [row, column, 1 to 4]. `text` must be Latin-1."""
    height, width, channels = np.atleast_3d(pixels).shape
    header = struct.pack(">IIBBBBB", width, height, 8 * pixels.itemsize, _COLOUR_TYPE_BY_CHANNELS[channels], 0, 0, 0)
    parts = [_SIGNATURE, _chunk(b"IHDR", header)]
    parts += [_chunk(b"tEXt", f"{key}\0{value}".encode("latin-1")) for key, value in (text or {}).items()]
    parts.append(_chunk(b"sRGB", _PERCEPTUAL_INTENT))

    # Dither leaves no long matches to find, so run-length coding packs as well as a search and is far quicker.
    deflate = zlib.compressobj(1, strategy=zlib.Z_RLE)
    above = np.zeros((1, width * channels * pixels.itemsize), np.uint8)
    band_rows = max(1, _PIXELS_A_CHUNK // width)
    for top in range(0, height, band_rows):
        band = np.ascontiguousarray(pixels[top : top + band_rows], pixels.dtype.newbyteorder(">"))
        rows = band.reshape(len(band), -1).view(np.uint8)
        filtered = np.insert(np.diff(rows, axis=0, prepend=above), 0, _FILTER_UP, axis=1)
        packed = deflate.compress(filtered.data)
        if top + band_rows >= height:
            packed += deflate.flush()
        parts.append(_chunk(b"IDAT", packed))
        above = rows[-1:]
    return b"".join([*parts, _chunk(b"IEND", b"")])


def inspect_png(path: Path) -> Shape | None:
    """The picture's shape, or None unless it is a PNG that reaches its end with every checksum right."""
    data = path.read_bytes()
    if data[:8] != _SIGNATURE or data[12:16] != b"IHDR":
        return None
    start = len(_SIGNATURE)
    kinds = set()
    try:
        while b"IEND" not in kinds:
            length, kind = struct.unpack_from(">I4s", data, start)
            end = start + 8 + length
            if struct.unpack_from(">I", data, end)[0] != zlib.crc32(data[start + 4 : end]):
                return None
            kinds.add(kind)
            start = end + 4
        width, height, _, colour_type = struct.unpack_from(">IIBB", data, 16)
    except struct.error:
        return None
    return Shape(width, height, bool(colour_type & _ALPHA_BIT) or b"tRNS" in kinds)


def scale_transparent_grey(image: "Image", path: Path) -> None:
    """Pillow stretches greys of 2 or 4 bits to 8, but not the one that stands for transparency."""
    if image.format == "PNG" and image.mode == "L" and "transparency" in image.info:
        with path.open("rb") as file:
            white = 2 ** file.read(_DEPTH_OFFSET + 1)[-1] - 1
        # The mask drops the bits that the format leaves unused, and leaves a stretched grey as it was stored.
        image.info["transparency"] = (image.info["transparency"] & white) * (255 // white)
