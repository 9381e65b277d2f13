"""OpenEXR: linear Rec.709, as 32-bit floats unless asked, since a half cannot hold the sun."""

import io
import mmap
import struct
from collections.abc import Mapping
from pathlib import Path
from typing import Any

import numpy as np
import OpenEXR
from numpy.typing import NDArray

from cloudrender.output.png import Shape

_MAGIC_AND_VERSION_BYTES = 8


def encode_exr(
    pixels: NDArray[np.float32],
    attributes: Mapping[str, str] | None = None,
    layers: Mapping[str, NDArray[np.float32]] | None = None,
    half: bool = False,
    is_panorama: bool = False,
) -> bytes:
    """A scanline file from [row, column, RGB or premultiplied RGBA] and one-channel layers.

    With `half`, light beyond that type's range is cut, not made infinite. Layers stay 32-bit, as depth needs.
    """
    channels = {"RGBA"[: pixels.shape[2]]: pixels}
    channels |= {f"{name}.{'Z' if name == 'depth' else 'Y'}": values for name, values in (layers or {}).items()}
    header = {"type": OpenEXR.scanlineimage, "compression": OpenEXR.ZIP_COMPRESSION, **(attributes or {})}
    header |= {"envmap": OpenEXR.ENVMAP_LATLONG} if is_panorama else {}
    stream = io.BytesIO()
    # The library reads an array's memory in order, whatever its strides.
    arrays: dict[str, NDArray[Any]] = {name: np.ascontiguousarray(v, np.float32) for name, v in channels.items()}
    if half:
        name, limits = next(iter(arrays)), np.finfo(np.float16)
        arrays[name] = arrays[name].clip(limits.min, limits.max).astype(np.float16)
    OpenEXR.File(header, arrays).write(stream)
    return stream.getvalue()


def inspect_exr(path: Path) -> Shape | None:
    """The shape of a scanline file of ours, or None unless it is whole."""
    if not _is_whole(path):
        return None
    try:
        header = OpenEXR.File(str(path), header_only=True).header()
    except RuntimeError:
        return None
    low, high = header["dataWindow"]
    width, height = map(int, high - low + 1)
    return Shape(width, height, any(channel.name == "A" for channel in header["channels"]))


def _is_whole(path: Path) -> bool:
    """Whether a scanline file ends where its last block does. The library would print its complaints to stdout."""
    with path.open("rb") as file, mmap.mmap(file.fileno(), 0, access=mmap.ACCESS_READ) as data:
        try:
            at = _MAGIC_AND_VERSION_BYTES
            while data[at]:  # each attribute is a name, a type, a length and a value
                at = data.find(b"\0", data.find(b"\0", at) + 1) + 1
                if at == 0:
                    return False
                at += 4 + struct.unpack_from("<I", data, at)[0]
            (first_block,) = struct.unpack_from("<Q", data, at + 1)
            (last_block,) = struct.unpack_from("<Q", data, first_block - 8)
            _, length = struct.unpack_from("<iI", data, last_block)
        except (IndexError, OverflowError, struct.error):
            return False
        return bool(last_block + 8 + length == len(data))
