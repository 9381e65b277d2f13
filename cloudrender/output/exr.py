"""OpenEXR: linear Rec.709 as 32-bit floats, since a half cannot hold the sun."""

import io
from collections.abc import Mapping
from pathlib import Path

import numpy as np
import OpenEXR
from numpy.typing import NDArray


def encode_exr(
    pixels: NDArray[np.float32],
    attributes: Mapping[str, str] | None = None,
    layers: Mapping[str, NDArray[np.float32]] | None = None,
) -> bytes:
    """A scanline file from [row, column, RGB or premultiplied RGBA] and one-channel layers."""
    channels = {"RGBA"[: pixels.shape[2]]: pixels}
    channels |= {f"{name}.{'Z' if name == 'depth' else 'Y'}": values for name, values in (layers or {}).items()}
    header = {"type": OpenEXR.scanlineimage, "compression": OpenEXR.ZIP_COMPRESSION, **(attributes or {})}
    stream = io.BytesIO()
    # The library reads an array's memory in order, whatever its strides.
    OpenEXR.File(header, {name: np.ascontiguousarray(v, np.float32) for name, v in channels.items()}).write(stream)
    return stream.getvalue()


def is_whole_exr(path: Path) -> bool:
    """Whether every pixel can be read."""
    try:
        with path.open("rb") as stream:
            return bool(OpenEXR.File(stream).parts)
    except (RuntimeError, ValueError):
        return False
