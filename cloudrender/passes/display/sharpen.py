"""A camera's unsharp mask. It works on the finished picture, since it needs each pixel's neighbours in other tiles."""

from typing import Any

import numpy as np
from numpy.typing import NDArray

_BAND_ROWS = 256  # bounds the memory


def sharpened(pixels: NDArray[Any], amount: float) -> NDArray[Any]:
    """Of [row, column, channel] integers; alpha is left alone."""
    result, padded = pixels.copy(), np.pad(pixels[..., :3], ((1, 1), (1, 1), (0, 0)), "edge")
    for first in range(0, len(pixels), _BAND_ROWS):
        band = padded[first : first + _BAND_ROWS + 2].astype(np.float32)
        blurred = (band[:-2] + 2 * band[1:-1] + band[2:]) / 4
        blurred = (blurred[:, :-2] + 2 * blurred[:, 1:-1] + blurred[:, 2:]) / 4
        sharp = band[1:-1, 1:-1] * (1 + amount) - amount * blurred
        result[first : first + _BAND_ROWS, :, :3] = sharp.round().clip(0, np.iinfo(pixels.dtype).max)
    return result
