"""Reads PNG, JPEG, TIFF, WebP and GIF files at the depth that they have."""

import struct
import warnings
from collections.abc import Generator
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageOps, ImageSequence, UnidentifiedImageError

from cloudrender.decode import decode_animated_png, decode_deep_png, is_deep_png
from cloudrender.errors import InputError
from cloudrender.output import tiff
from cloudrender.output.png import inspect_png, scale_transparent_grey

_FORMATS = ["PNG", "JPEG", "TIFF", "WEBP", "GIF"]
# For each EXIF orientation: whether the stored picture is mirrored, and then its quarter turns to the left.
_UPRIGHT = {2: (True, 0), 3: (False, 2), 4: (True, 2), 5: (True, 1), 6: (False, 3), 7: (True, 3), 8: (False, 1)}


def read_stills(path: Path, most_pixels: int) -> Generator[NDArray[Any], None, None]:
    """Each picture of the file, upright, as [row, column, 1 to 4] of uint8 or uint16, or of float32 from a TIFF."""
    too_large = InputError(f"{path}: has more than {most_pixels:,} pixels, which is the limit")
    try:
        with path.open("rb") as file:
            is_tiff = file.read(4) in tiff.MAGICS
        if is_tiff:
            tags = tiff.read_tags(path)
            tiff.check_supported(path, tags)
            if np.prod(tiff.size_of(tags), dtype=float) > most_pixels:
                raise too_large
            if tiff.is_deep(tags):
                yield upright(*tiff.read_deep_tiff(path, tags))
                return
        # Given a name, Pillow maps a raw TIFF into memory, and scrambles one that is to be turned.
        with path.open("rb") as file:
            with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
                image = Image.open(file, formats=_FORMATS)
            if image.width * image.height > most_pixels:
                raise too_large
            yield from _png_frames(path, image) if image.format == "PNG" else _frames(path, image)
    except UnidentifiedImageError:
        raise InputError(f"{path}: is damaged, or none of {', '.join(_FORMATS)} and EXR") from None
    except Image.DecompressionBombError:
        raise too_large from None
    except (OSError, ValueError, TypeError, SyntaxError, EOFError, IndexError, OverflowError, struct.error) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', None) or error})") from error


def _frames(path: Path, image: Image.Image) -> Generator[NDArray[Any], None, None]:
    # A camera's JPEG may carry previews as further frames.
    for frame in [image] if image.format == "MPO" else ImageSequence.Iterator(image):
        if (tags := getattr(frame, "tag_v2", None)) and tiff.is_deep(tags):
            raise InputError(f"{path}: a TIFF whose pages differ in depth is not supported. Save each page alone.")
        yield _rgba(frame)


def _png_frames(path: Path, image: Image.Image) -> Generator[NDArray[Any], None, None]:
    if inspect_png(path) is None:  # Pillow does not look at the pixels' checksums
        raise ValueError("it is cut short, or a checksum is wrong")
    scale_transparent_grey(image, path)
    is_deep, is_animated = is_deep_png(path), getattr(image, "is_animated", False)
    if not is_deep and not (is_animated and "A" in image.mode):  # Pillow blends one frame's alpha over another wrongly
        yield from _frames(path, image)
        return
    orientation = image.getexif().get(ExifTags.Base.Orientation)
    if not is_animated or image.info.get("default_image"):
        yield upright(decode_deep_png(path), orientation)
    if is_animated:
        yield from (upright(pixels, orientation) for pixels in decode_animated_png(path))


def _rgba(image: Image.Image) -> NDArray[Any]:
    return np.asarray(ImageOps.exif_transpose(image).convert("RGBA"))


def upright(pixels: NDArray[Any], orientation: int | None) -> NDArray[Any]:
    is_mirrored, turns = _UPRIGHT.get(orientation or 1, (False, 0))
    return np.rot90(pixels[:, ::-1] if is_mirrored else pixels, turns)
