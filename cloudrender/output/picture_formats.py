"""The picture formats, as data."""

from collections.abc import Callable
from dataclasses import dataclass
from pathlib import Path

import numpy as np

from cloudrender.errors import InputError
from cloudrender.frame import Encoding, Frame
from cloudrender.output.png import Shape, encode_png, inspect_png
from cloudrender.output.stamp import KEY

_LARGEST_HALF = float(np.finfo(np.float16).max)


@dataclass(frozen=True)
class Content:
    frame: Frame
    stamp: str
    is_panorama: bool = False


@dataclass(frozen=True)
class PictureFormat:
    name: str
    suffixes: tuple[str, ...]
    bits: int
    encoding: Encoding
    encode: Callable[[Content], bytes]
    inspect: Callable[[Path], Shape | None]
    """None unless the file is whole."""
    variant: str = ""
    """Tells it apart, in stamps, from the first format with its encoding."""
    alpha: bool = True
    largest: float = np.inf

    def warning(self, frame: Frame) -> str | None:
        """What the file loses of the frame."""
        if frame.pixels.shape[2] == 4 and not self.alpha:
            return f"{self.name} has no alpha, so the picture is laid over black. PNG and TIFF keep it."
        if self.largest < np.inf and frame.pixels.max() > self.largest:
            return f"Light above {self.largest:,.0f}, such as the sun's, is cut to that. --bit-depth 32 keeps it."
        return None


# The libraries are imported on use, since each takes longer to load than a small frame takes to write.


def _png(content: Content) -> bytes:
    return encode_png(content.frame.pixels, {KEY: content.stamp})


def _tiff(content: Content) -> bytes:
    from cloudrender.output.tiff import encode_tiff

    return encode_tiff(content.frame.pixels, content.stamp)


def _jpeg(content: Content) -> bytes:
    from cloudrender.output.jpeg import encode_jpeg

    return encode_jpeg(content.frame.pixels, content.stamp)


def _exr(content: Content, half: bool = False) -> bytes:
    from cloudrender.output.exr import encode_exr

    return encode_exr(content.frame.pixels, {KEY: content.stamp}, content.frame.layers, half, content.is_panorama)


def _half_exr(content: Content) -> bytes:
    return _exr(content, half=True)


def _inspect_tiff(path: Path) -> Shape | None:
    from cloudrender.output.tiff import inspect_tiff

    return inspect_tiff(path)


def _inspect_jpeg(path: Path) -> Shape | None:
    from cloudrender.output.jpeg import inspect_jpeg

    return inspect_jpeg(path)


def _inspect_exr(path: Path) -> Shape | None:
    from cloudrender.output.exr import inspect_exr

    return inspect_exr(path)


# The first with a suffix is its default.
_FORMATS = (
    PictureFormat("PNG", (".png",), 8, "srgb8", _png, inspect_png),
    PictureFormat("PNG", (".png",), 16, "srgb16", _png, inspect_png),
    PictureFormat("EXR", (".exr",), 32, "linear", _exr, _inspect_exr),
    PictureFormat("EXR", (".exr",), 16, "linear", _half_exr, _inspect_exr, "+half", largest=_LARGEST_HALF),
    PictureFormat("TIFF", (".tif", ".tiff"), 8, "srgb8", _tiff, _inspect_tiff, "+tiff"),
    PictureFormat("TIFF", (".tif", ".tiff"), 16, "srgb16", _tiff, _inspect_tiff, "+tiff"),
    PictureFormat("JPEG", (".jpg", ".jpeg"), 8, "srgb8", _jpeg, _inspect_jpeg, "+jpeg", alpha=False),
)

PICTURE_SUFFIXES = tuple(dict.fromkeys(suffix for each in _FORMATS for suffix in each.suffixes))


def choose_format(path: Path, bits: int | None = None) -> PictureFormat:
    """For a path that ends in one of `PICTURE_SUFFIXES`."""
    choices = {each.bits: each for each in _FORMATS if path.suffix.lower() in each.suffixes}
    if bits is not None and bits not in choices:
        depths = " or ".join(map(str, sorted(choices)))
        raise InputError(f"{path}: a {path.suffix} file holds {depths} bits, not --bit-depth {bits}.")
    return next(iter(choices.values())) if bits is None else choices[bits]


def usual_format(encoding: Encoding) -> PictureFormat:
    return next(each for each in _FORMATS if each.encoding == encoding)
