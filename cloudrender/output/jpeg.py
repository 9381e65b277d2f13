"""JPEG, with colour at full resolution, so that the edges of sunset clouds do not bleed."""

import io
import warnings
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image

from cloudrender.output.png import Shape

_QUALITY = 95


def encode_jpeg(pixels: NDArray[np.uint8], comment: str) -> bytes:
    """From [row, column, RGB or straight RGBA]; alpha is laid over black."""
    image, stream = Image.fromarray(pixels), io.BytesIO()
    if image.mode == "RGBA":
        image = Image.alpha_composite(Image.new("RGBA", image.size, "black"), image).convert("RGB")
    image.save(stream, "JPEG", quality=_QUALITY, subsampling="4:4:4", comment=comment)
    return stream.getvalue()


def inspect_jpeg(path: Path) -> Shape | None:
    """The upright picture's shape, or None unless it decodes to its end."""
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=["JPEG"]) as image:
            shape = Shape(*image.size, alpha=False).turned(image.getexif().get(ExifTags.Base.Orientation))
            image.draft(None, (1, 1))  # at an eighth of the size
            image.load()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return None
    return shape
