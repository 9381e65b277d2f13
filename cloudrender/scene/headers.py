"""Checks of pictures from their headers alone, so that a bad or huge one is refused before it is read."""

import math
import warnings
from pathlib import Path

from cloudrender.formats.failures import BadFile, optional_library
from cloudrender.scene import limits

_PICTURE_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF")
"""Pillow's names. Some of its other readers start outside programs."""
_PICTURE_LIMITS = f"the limits are {limits.MAX_SIDE_PX} a side and {limits.MAX_PICTURE_PIXELS:,} pixels; scale it down"
_HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")
_LIKE_SRGB, _HDR = (1, 2, 5, 6), (16, 18)  # ITU-T H.273's numbers for primaries, and for the PQ and HLG curves


def check_picture(path: Path) -> Path:
    picture_size_px(path)
    return path


def picture_size_px(path: Path, other_formats: str = "; save it as a PNG of 8 or 16 bits") -> tuple[int, int]:
    from PIL import Image

    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=picture_formats(path)) as picture:
            size_px, mode, colours = picture.size, picture.mode, picture.info.get("nclx_profile")
            colours = None if picture.info.get("icc_profile") else colours
    except BadFile:
        raise
    except Image.DecompressionBombError:
        raise BadFile.at(path, f"is too large: {_PICTURE_LIMITS}") from None
    except (OSError, ValueError, EOFError, SyntaxError, RuntimeError) as error:
        unknown = f"it is damaged, or none of {', '.join(_PICTURE_FORMATS)}, HEIC{other_formats}"
        raise BadFile.at(path, f"cannot be read as a picture: {getattr(error, 'strerror', None) or unknown}") from None
    if mode in ("F", "I"):  # Pillow would cut the numbers to 0..255
        samples = "floating-point" if mode == "F" else "signed or 32-bit"
        raise BadFile.at(path, f"has {samples} samples, which have no white; save it with 8 or 16 unsigned bits")
    if colours and (colours["color_primaries"] not in _LIKE_SRGB or colours["transfer_characteristics"] in _HDR):
        raise BadFile.at(path, "is HDR or of a wide gamut, without a colour profile; export it as an sRGB JPEG or PNG")
    check_picture_size(path, size_px)
    return size_px


def check_picture_size(path: Path, size_px: tuple[int, int]) -> None:
    if max(size_px) > limits.MAX_SIDE_PX or math.prod(size_px) > limits.MAX_PICTURE_PIXELS:
        raise BadFile.at(path, f"is {size_px[0]}x{size_px[1]}, and {_PICTURE_LIMITS}")


def picture_formats(path: Path) -> tuple[str, ...]:
    """Those that Pillow may try on a file."""
    with path.open("rb") as file:
        if not is_heif(file.read(12)):
            return _PICTURE_FORMATS
    optional_library("pillow_heif", "heic", path).register_heif_opener()
    return ("HEIF",)


def is_heif(head: bytes) -> bool:
    return head[4:8] == b"ftyp" and head[8:12] in _HEIF_BRANDS
