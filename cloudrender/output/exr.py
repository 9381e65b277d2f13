"""OpenEXR: linear Rec.709 as 32-bit floats, since a half cannot hold the sun."""

import io
from collections.abc import Mapping

import numpy as np
import OpenEXR
from numpy.typing import NDArray


def encode(pixels: NDArray[np.float32], layers: Mapping[str, NDArray[np.float32]]) -> bytes:
    """A scanline file from [row, column, RGB or premultiplied RGBA] and one-channel layers."""
    channels = {"RGBA"[: pixels.shape[2]]: pixels, **layers}
    header = {"type": OpenEXR.scanlineimage, "compression": OpenEXR.ZIP_COMPRESSION}
    stream = io.BytesIO()
    OpenEXR.File(header, {name: np.ascontiguousarray(values) for name, values in channels.items()}).write(stream)
    return stream.getvalue()
