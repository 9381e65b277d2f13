"""Pictures out of image and video files."""

import io
import struct
import warnings
from collections.abc import Generator
from contextlib import redirect_stdout
from pathlib import Path

import numpy as np
import OpenEXR
from PIL import Image, ImageOps, ImageSequence, UnidentifiedImageError

from cloudrender.decode import decode_deep_png, decode_video, is_deep_png
from cloudrender.errors import InputError
from cloudrender.regression.picture import Floats, Picture

IMAGE_SUFFIXES = (".png", ".jpg", ".jpeg", ".exr", ".webp", ".gif")
VIDEO_SUFFIXES = (".mp4", ".m4v", ".mov", ".webm", ".mkv", ".avi")
MAX_PIXELS = 8192 * 8192

_EXR_MAGIC = b"v/1\x01"
_LFS_MAGIC = b"version https://git-lfs"
_TOO_LARGE = f"has more than {MAX_PIXELS:,} pixels, the most that can be compared"


def is_video(path: Path) -> bool:
    return path.suffix.lower() in VIDEO_SUFFIXES


def read_frames(path: Path) -> Generator[Picture, None, None]:
    """The one picture of a still, or each frame of a video or an animation."""
    try:
        with path.open("rb") as file:
            head = file.read(len(_LFS_MAGIC))
        if head.startswith(_LFS_MAGIC):
            raise InputError(f"{path}: is a Git LFS pointer, not the picture. Run `git lfs pull`.")
        if is_video(path):
            yield from map(Picture.from_pixels, decode_video(path))
        elif head.startswith(_EXR_MAGIC):
            yield _read_exr(path)
        else:
            yield from _read_with_pillow(path)
    except UnidentifiedImageError:
        formats = " ".join(IMAGE_SUFFIXES + VIDEO_SUFFIXES)
        raise InputError(f"{path}: is damaged, or not in a format that can be compared ({formats})") from None
    except Image.DecompressionBombError:
        raise InputError(f"{path}: {_TOO_LARGE}") from None
    except (OSError, ValueError, SyntaxError, EOFError, RuntimeError, IndexError, struct.error) as error:
        raise InputError(f"{path}: cannot be read ({getattr(error, 'strerror', None) or error})") from error


def read_picture(path: Path) -> Picture:
    return next(read_frames(path))


def _read_with_pillow(path: Path) -> Generator[Picture, None, None]:
    with warnings.catch_warnings(action="ignore", category=Image.DecompressionBombWarning):
        image = Image.open(path, formats=["PNG", "JPEG", "WEBP", "GIF"])
    with image:
        if image.width * image.height > MAX_PIXELS:
            raise InputError(f"{path}: {_TOO_LARGE}")
        if is_deep_png(path):
            yield Picture.from_pixels(decode_deep_png(path))
            return
        # A camera's JPEG may carry previews as further frames.
        for frame in [image] if image.format == "MPO" else ImageSequence.Iterator(image):
            yield Picture.from_pixels(np.asarray(ImageOps.exif_transpose(frame).convert("RGBA")))


def _read_exr(path: Path) -> Picture:
    declared = OpenEXR.File(str(path), header_only=True).parts
    for part in declared:
        low, high = part.header["dataWindow"]
        if (int(high[0]) - int(low[0]) + 1) * (int(high[1]) - int(low[1]) + 1) > MAX_PIXELS:
            raise InputError(f"{path}: {_TOO_LARGE}")

    with redirect_stdout(io.StringIO()):  # the library prints a warning for a damaged part, and leaves it out
        parts = OpenEXR.File(str(path), separate_channels=True).parts
    channels: dict[str, Floats] = {}
    for index, part in enumerate(parts):
        for name, channel in part.channels.items():
            channels[f"{part.name()}.{name}" if index else name] = channel.pixels.astype(np.float32)
    shapes = {values.shape for values in channels.values()}
    if len(parts) != len(declared) or len(shapes) != 1:
        raise InputError(f"{path}: is damaged, or has channels of different sizes")

    black = np.zeros(shapes.pop(), np.float32)
    grey = black if "R" in channels else channels.pop("Y", black)
    planes = [channels.pop(name, grey) for name in "RGB"] + ([channels.pop("A")] if "A" in channels else [])
    return Picture.from_pixels(np.stack(planes, axis=2), channels)
