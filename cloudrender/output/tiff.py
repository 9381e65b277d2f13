"""TIFF, where Pillow falls short: it cannot write 16-bit colour, reads it silently as 8-bit, and opens no float RGB."""

import struct
import warnings
import zlib
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image
from PIL import TiffImagePlugin as Tags

from cloudrender.decode import decode_raw
from cloudrender.errors import InputError
from cloudrender.output.png import Shape

Directory = Tags.ImageFileDirectory_v2

_BIG_MAGICS = (b"II+\0", b"MM\0+")
MAGICS = (b"II*\0", b"MM\0*", *_BIG_MAGICS)

_BLACK_IS_ZERO, _RGB = 1, 2
_UNSIGNED, _FLOAT = 1, 3
_PREMULTIPLIED, _STRAIGHT = 1, 2
_BY_PIXEL = 1
_NO_PREDICTOR, _DIFFERENCES = 1, 2
_UNCOMPRESSED, _DEFLATE = 1, 8
_COMMON_COMPRESSIONS = (_UNCOMPRESSED, 5, _DEFLATE, 32773, 32946)  # with LZW, PackBits and the old Deflate
_PIXELS_A_STRIP = 1 << 18
_SHORT, _LONG, _TEXT = 3, 4, 2
_FFMPEG_NAMES = {
    (16, 2): "ya16",
    (16, 3): "rgb48",
    (16, 4): "rgba64",
    (32, 3): "rgbf32",
    (32, 4): "rgbaf32",
}


def encode_tiff(pixels: NDArray[Any], description: str) -> bytes:
    """A Deflate file from uint8 or uint16 [row, column, RGB or straight RGBA], with its tags before its pixels."""
    height, width, channels = pixels.shape
    strip_rows = max(1, _PIXELS_A_STRIP // width)
    bands = (pixels[top : top + strip_rows] for top in range(0, height, strip_rows))
    steps = (np.diff(band, axis=1, prepend=np.zeros_like(band[:, :1])) for band in bands)
    strips = [zlib.compress(step.astype(pixels.dtype.newbyteorder("<")).tobytes(), 1) for step in steps]
    lengths = [len(strip) for strip in strips]

    def head(start: int) -> bytes:
        tags: dict[int, tuple[int, Any]] = {
            Tags.IMAGEWIDTH: (_LONG, [width]),
            Tags.IMAGELENGTH: (_LONG, [height]),
            Tags.BITSPERSAMPLE: (_SHORT, [8 * pixels.itemsize] * channels),
            Tags.COMPRESSION: (_SHORT, [_DEFLATE]),
            Tags.PHOTOMETRIC_INTERPRETATION: (_SHORT, [_RGB]),
            Tags.IMAGEDESCRIPTION: (_TEXT, list(description.encode("ascii") + b"\0")),
            Tags.STRIPOFFSETS: (_LONG, start + np.cumsum([0, *lengths[:-1]])),
            Tags.SAMPLESPERPIXEL: (_SHORT, [channels]),
            Tags.ROWSPERSTRIP: (_LONG, [strip_rows]),
            Tags.STRIPBYTECOUNTS: (_LONG, lengths),
            Tags.PREDICTOR: (_SHORT, [_DIFFERENCES]),
            **({Tags.EXTRASAMPLES: (_SHORT, [_STRAIGHT])} if channels == 4 else {}),
        }
        return _head(tags)

    return b"".join([head(len(head(0))), *strips])


def _head(tags: Mapping[int, tuple[int, Any]]) -> bytes:
    """The header and one directory. A value of more than four bytes follows it, at an even offset."""
    entries, values = b"", b""
    values_at = 8 + 2 + 12 * len(tags) + 4
    for tag, (kind, numbers) in sorted(tags.items()):
        data = np.array(numbers, {_TEXT: "u1", _SHORT: "<u2", _LONG: "<u4"}[kind]).tobytes()
        if len(data) > 4:
            data, values = struct.pack("<I", values_at + len(values)), values + data + bytes(len(data) % 2)
        entries += struct.pack("<HHI4s", tag, kind, len(numbers), data)
    return MAGICS[0] + struct.pack("<IH", 8, len(tags)) + entries + bytes(4) + values


def read_tags(path: Path) -> Directory:
    """Those of the first page. Raises ValueError if they, or the pixels that they point to, are cut short."""
    with path.open("rb") as file, warnings.catch_warnings(action="ignore"):
        header = file.read(8)
        if header.startswith(_BIG_MAGICS):
            raise InputError(f"{path}: BigTIFF is not supported. Save it as plain TIFF.")
        if not header.startswith(MAGICS) or len(header) < 8:
            raise ValueError("it has no TIFF header")
        tags = Directory(header)
        file.seek(tags.next)
        tags.load(file)
        starts = tags.get(Tags.STRIPOFFSETS) or tags.get(Tags.TILEOFFSETS) or ()
        lengths = tags.get(Tags.STRIPBYTECOUNTS) or tags.get(Tags.TILEBYTECOUNTS) or ()
        ends = [start + length for start, length in zip(starts, lengths, strict=False)]
        if not ends or max(ends) > path.stat().st_size or Tags.IMAGEWIDTH not in tags or Tags.IMAGELENGTH not in tags:
            raise ValueError("it is cut short")
    return tags


def inspect_tiff(path: Path) -> Shape | None:
    """The upright picture's shape, or None unless all its pixels are in the file."""
    try:
        tags = read_tags(path)
        return Shape(*size_of(tags), Tags.EXTRASAMPLES in tags).turned(tags.get(ExifTags.Base.Orientation))
    except (ValueError, TypeError, SyntaxError, struct.error):
        return None


def size_of(tags: Directory) -> tuple[int, int]:
    return int(tags[Tags.IMAGEWIDTH]), int(tags[Tags.IMAGELENGTH])


def is_deep(tags: Directory) -> bool:
    """Whether its samples are anything but unsigned integers of up to 8 bits."""
    bits, kind, _ = _samples(tags)
    return bits > 8 or kind != _UNSIGNED


def _samples(tags: Directory) -> tuple[int, int, int]:
    """The bits of each, their kind, and their number in a pixel."""
    bits, kinds = tags.get(Tags.BITSPERSAMPLE, (1,)), tags.get(Tags.SAMPLEFORMAT, (_UNSIGNED,))
    return max(bits), max(kinds), tags.get(Tags.SAMPLESPERPIXEL, 1)


def check_supported(path: Path, tags: Directory) -> None:
    """Pillow or ffmpeg would misread several of these without a word."""
    bits, kind, channels = _samples(tags)
    is_planar = channels > 1 and tags.get(Tags.PLANAR_CONFIGURATION, _BY_PIXEL) != _BY_PIXEL
    extras, compression = tags.get(Tags.EXTRASAMPLES, ()), tags.get(Tags.COMPRESSION, _UNCOMPRESSED)
    obstacles = {
        "channels beyond colour and alpha": extras not in ((), (_PREMULTIPLIED,), (_STRAIGHT,)),
        "separate planes": is_planar and (channels == 2 or is_deep(tags)),
    }
    if is_deep(tags):
        colours = _RGB if channels >= 3 else _BLACK_IS_ZERO
        obstacles |= {
            "samples of this type": (bits, kind) not in ((16, _UNSIGNED), (32, _FLOAT)),
            "colours other than RGB or grey": tags.get(Tags.PHOTOMETRIC_INTERPRETATION) != colours,
            "several pages": bool(tags.next),
            "big-endian compression": (bits, channels, tags.prefix) == (32, 1, b"MM") and compression != _UNCOMPRESSED,
        }
    if is_deep(tags) and channels > 1:
        obstacles |= {
            f"{channels} channels": (bits, channels) not in _FFMPEG_NAMES,
            "tiles": Tags.TILEOFFSETS in tags,
            "a rare compression": compression not in _COMMON_COMPRESSIONS,
            "a predictor": kind == _FLOAT and tags.get(Tags.PREDICTOR, _NO_PREDICTOR) != _NO_PREDICTOR,
        }
    if obstacle := next((name for name, is_there in obstacles.items() if is_there), None):
        word = {_UNSIGNED: "", _FLOAT: " float"}.get(kind, " signed")
        raise InputError(f"{path}: {bits}-bit{word} TIFF with {obstacle} is not supported. Save it as PNG or EXR.")


def read_deep_tiff(path: Path, tags: Directory) -> tuple[NDArray[Any], int | None]:
    """uint16 with straight alpha, or float32 with premultiplied alpha; and the orientation that is still to apply."""
    bits, kind, channels = _samples(tags)
    dtype = np.dtype("f4" if kind == _FLOAT else "u2")
    if channels == 1:
        with path.open("rb") as file, Image.open(file, formats=["TIFF"]) as image:
            return np.asarray(image).astype(dtype)[..., None], None
    is_little = tags.prefix == b"II"
    data = decode_raw(path, "tiff_pipe", _FFMPEG_NAMES[bits, channels] + ("le" if is_little else "be"))
    stored = np.frombuffer(data, dtype.newbyteorder("<" if is_little else ">"))
    pixels = stored.reshape(*size_of(tags)[::-1], channels).astype(dtype)
    if channels % 2 == 0:
        colour, alpha = pixels[..., :-1], pixels[..., -1:]
        is_premultiplied = tags.get(Tags.EXTRASAMPLES) == (_PREMULTIPLIED,)
        if kind == _FLOAT and not is_premultiplied:
            colour *= alpha
        elif kind != _FLOAT and is_premultiplied:
            colour[:] = np.minimum(colour * (65535 / np.maximum(alpha, 1)) + 0.5, 65535)
    return pixels, tags.get(ExifTags.Base.Orientation)
