"""Pictures for people to look at: the error map in colour, and both sides ready for a browser."""

from dataclasses import dataclass, replace
from typing import Any

import imageio.v3 as iio
import numpy as np
from numpy.typing import NDArray
from PIL import Image
from PIL.PngImagePlugin import PngInfo

from cloudrender.regression.flip import luminance_range
from cloudrender.regression.picture import Floats, Picture, colour_layers
from cloudrender.regression.reports import GENERATOR

ERROR_COLOURS = ((0, 0, 8), (72, 20, 120), (190, 50, 110), (250, 140, 70), (255, 250, 200))
"""Evenly spaced over the square root of the error, so that errors near the tolerance show."""

_INVALID_COLOUR = (255, 0, 255)
_LONGEST_SIDE_PIXELS = 1920
_MEDIAN_EXPOSED_TO = 0.25


@dataclass(frozen=True)
class Previews:
    """PNG files; None for what does not exist."""

    expected: bytes | None
    actual: bytes | None
    errors: bytes | None
    size: tuple[int, int]
    """Of the pictures that were compared; large ones are shown smaller."""

    @classmethod
    def of(cls, expected: Picture | None, actual: Picture | None, errors: Floats | None) -> "Previews":
        expected, actual = (picture and _with_colour(picture) for picture in (expected, actual))
        # One exposure for both sides, or a change of brightness would vanish.
        medians = (_median(picture) for picture in (expected, actual) if picture and picture.linear)
        median = next(filter(None, medians), 1.0)
        return cls(
            _png(_shrunk(_displayed(expected, median))) if expected else None,
            _png(_shrunk(_displayed(actual, median))) if actual else None,
            None if errors is None else _png(_shrunk(_coloured(errors))),
            next(picture.size for picture in (expected, actual) if picture),
        )

    @property
    def byte_count(self) -> int:
        return sum(len(file or b"") for file in (self.expected, self.actual, self.errors))


def error_map_png(errors: Floats) -> bytes:
    return _png(_coloured(errors))


def _coloured(errors: Floats) -> NDArray[np.uint8]:
    stops = np.linspace(0, 255, len(ERROR_COLOURS))
    palette = np.stack([np.interp(np.arange(256), stops, ramp) for ramp in zip(*ERROR_COLOURS, strict=True)], axis=1)
    return np.asarray(palette.round(), np.uint8)[_bytes(np.sqrt(errors))]


def _with_colour(picture: Picture) -> Picture:
    """An EXR that has colours in named layers only is shown by the first of them."""
    if picture.colour.any() or not (colours := colour_layers(picture.layers)):
        return picture
    return replace(picture, colour=np.dstack([picture.layers[name] for name in colours[0]]).astype(np.float32))


def _median(picture: Picture) -> float:
    return luminance_range(np.nan_to_num(picture.colour, posinf=0))[0]


def _displayed(picture: Picture, median: float) -> NDArray[np.uint8]:
    colour: NDArray[Any] = picture.colour
    alpha = picture.alpha[..., None]
    if picture.linear:
        with np.errstate(all="ignore"):
            light = np.maximum(colour / np.where(alpha > 0, alpha, 1), 0) * (_MEDIAN_EXPOSED_TO / median)
            colour = (1 - 1 / (1 + light)) ** (1 / 2.2)
    pixels = _bytes(np.dstack([colour, alpha]))
    pixels[picture.invalid_pixels()] = (*_INVALID_COLOUR, 255)
    return pixels[..., :3] if picture.opaque else pixels


def _bytes(values: NDArray[Any]) -> NDArray[np.uint8]:
    levels: NDArray[np.uint8] = (np.clip(np.nan_to_num(values), 0, 1) * 255).round().astype(np.uint8)
    return levels


def _shrunk(pixels: NDArray[np.uint8]) -> NDArray[np.uint8]:
    image = Image.fromarray(pixels)
    image.thumbnail((_LONGEST_SIDE_PIXELS, _LONGEST_SIDE_PIXELS), Image.Resampling.BOX)
    return np.asarray(image)


def _png(pixels: NDArray[np.uint8]) -> bytes:
    text = PngInfo()
    text.add_text("Software", GENERATOR)
    return iio.imwrite("<bytes>", pixels, plugin="pillow", extension=".png", pnginfo=text, compress_level=3)
