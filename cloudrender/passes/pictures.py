"""Reads the pictures that a scene names, as people's cameras and editors write them."""

import io
import struct
import warnings
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from PIL import ExifTags, Image, ImageCms

from cloudrender.decode import decode_deep_png, is_deep_png
from cloudrender.errors import InputError
from cloudrender.output.png import scale_transparent_grey
from cloudrender.output.stills import upright
from cloudrender.scene.headers import picture_formats

_MODE_OF_PROFILE = {"GRAY": "L", "RGB": "RGB", "CMYK": "CMYK"}


def read_picture(path: Path, as_colour: bool = True) -> NDArray[Any]:
    """Upright [row, column, RGBA] with straight alpha, in 8 or 16 bits as stored.

    A colour picture is converted from its profile to sRGB, in 8 bits; a mask or a map keeps its numbers.
    """
    try:
        with (
            warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning),
            path.open("rb") as file,  # given a name, Pillow scrambles a raw TIFF that is to be turned
            Image.open(file, formats=picture_formats(path)) as image,
        ):
            scale_transparent_grey(image, path)
            pixels = as_rgba(decode_deep_png(path)) if is_deep_png(path) else _rgba_of(image)
            if as_colour and image.info.get("icc_profile"):
                pixels = _in_srgb(pixels, image)
            orientation = image.getexif().get(ExifTags.Base.Orientation)
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, struct.error, ImageCms.PyCMSError) as error:
        raise InputError(f"{path}: the picture or its colour profile cannot be read ({error}). Save it anew.") from None
    return upright(pixels, orientation)


def cover(pixels: NDArray[Any], size: tuple[int, int]) -> NDArray[Any]:
    """RGBA scaled to cover (width, height) and cropped about its centre; untouched if it has that size."""
    height, width = pixels.shape[:2]
    if (width, height) == size:
        return pixels
    scale = min(width / size[0], height / size[1])
    left, top = max(width - size[0] * scale, 0) / 2, max(height - size[1] * scale, 0) / 2
    white = np.iinfo(pixels.dtype).max

    def resized(plane: NDArray[Any]) -> NDArray[np.float32]:
        box = (left, top, width - left, height - top)
        return np.asarray(Image.fromarray(plane).resize(size, Image.Resampling.BICUBIC, box))

    # Colours are weighted by alpha, so that what lies under a transparent pixel does not bleed out.
    alpha = pixels[..., 3].astype(np.float32)
    weight = resized(alpha)
    covered = np.empty((*size[::-1], 4), pixels.dtype)
    for channel in range(3):
        covered[..., channel] = (resized(pixels[..., channel] * alpha) / weight.clip(1e-3) + 0.5).clip(0, white)
    covered[..., 3] = (weight + 0.5).clip(0, white)
    return covered


def _rgba_of(image: Image.Image) -> NDArray[Any]:
    return as_rgba(np.asarray(image)[..., None]) if image.mode.startswith("I;16") else np.asarray(image.convert("RGBA"))


def as_rgba(stored: NDArray[Any]) -> NDArray[Any]:
    channels = stored.shape[2]
    pixels = np.full((*stored.shape[:2], 4), np.iinfo(stored.dtype).max, stored.dtype.newbyteorder("="))
    pixels[..., :3] = stored[..., :3] if channels >= 3 else stored[..., :1]
    if channels % 2 == 0:
        pixels[..., 3] = stored[..., -1]
    return pixels


def _in_srgb(pixels: NDArray[Any], image: Image.Image) -> NDArray[Any]:
    profile = ImageCms.ImageCmsProfile(io.BytesIO(image.info["icc_profile"]))
    mode = _MODE_OF_PROFILE.get(profile.profile.xcolor_space.strip())
    is_grey = Image.getmodebase(image.mode) == "L"
    if mode is None or (mode == "CMYK") != (image.mode == "CMYK") or (mode == "L" and not is_grey):
        return pixels  # a profile left over from before a conversion, which viewers ignore too
    transform = ImageCms.buildTransform(profile, ImageCms.createProfile("sRGB"), mode, "RGB")
    if mode == "RGB" and _changes_nothing(transform):
        return pixels
    shallow = pixels if pixels.dtype == np.uint8 else (pixels >> 8).astype(np.uint8)
    source = image if mode == "CMYK" else Image.fromarray(shallow).convert(mode)
    return np.dstack([np.asarray(transform.apply(source)), shallow[..., 3]])


def _changes_nothing(transform: ImageCms.ImageCmsTransform) -> bool:
    """The many profiles of sRGB differ by rounding, which must not reach a plate's pixels."""
    levels = np.arange(0, 256, 15, dtype=np.uint8)
    colours = np.stack(np.meshgrid(levels, levels, levels), -1).reshape(len(levels), -1, 3)
    return bool(np.abs(np.asarray(transform.apply(Image.fromarray(colours)), int) - colours).max() <= 2)
