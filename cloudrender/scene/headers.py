"""Checks of pictures and grids from their headers alone, so that a bad or huge one is refused before it is read."""

import ast
import math
import re
import warnings
import zipfile
import zlib
from pathlib import Path
from typing import IO

from cloudrender.formats.failures import BadFile, optional_library
from cloudrender.scene import limits

_PICTURE_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF")
"""Pillow's names. Some of its other readers start outside programs."""
_PICTURE_LIMITS = f"the limits are {limits.MAX_SIDE_PX} a side and {limits.MAX_PICTURE_PIXELS:,} pixels; scale it down"
_HEIF_BRANDS = (b"heic", b"heix", b"heim", b"heis", b"hevc", b"hevx", b"mif1", b"msf1")
_LIKE_SRGB, _HDR = (1, 2, 5, 6), (16, 18)  # ITU-T H.273's numbers for primaries, and for the PQ and HLG curves

_NPY_MAGIC = b"\x93NUMPY"
_MAX_NPY_HEADER_BYTES = 10_000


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


def check_grid(path: Path) -> Path:
    try:
        with path.open("rb") as file:
            is_archive = file.read(2) == b"PK"
            file.seek(0)
            if is_archive:
                _check_archive(file)
            else:
                _check_array(file, path.stat().st_size)
    except ValueError as error:
        raise ValueError(f"{path} {error}") from None
    except (OSError, EOFError, RuntimeError, zipfile.BadZipFile, zlib.error) as error:
        raise ValueError(f"{path} cannot be read as a .npy or .npz file: {error}") from None
    return path


def _check_archive(file: IO[bytes]) -> None:
    with zipfile.ZipFile(file) as archive:
        members = archive.infolist()
        if len(members) != 1:
            raise ValueError(f"holds {len(members)} arrays; save the densities alone")
        with archive.open(members[0]) as member:
            _check_array(member, members[0].file_size)


def _check_array(file: IO[bytes], size_bytes: int) -> None:
    description, shape = _npy_header(file)
    number = re.fullmatch(r"[<>|=]?[biuf](\d{1,2})", description)
    if not number:
        kind = "pickled Python objects, which are never loaded" if "O" in description else f"{description[:40]} values"
        raise ValueError(f"holds {kind}; save an array of real numbers")
    if len(shape) != 3 or min(shape) < 1:
        raise ValueError(f"has the shape {shape[:8]}; a grid has three axes, [z, y, x], and none is empty")
    if max(shape) > limits.MAX_GRID_SIDE or math.prod(shape) > limits.MAX_GRID_CELLS:
        raise ValueError(
            f"has the shape {shape}, and the limits are {limits.MAX_GRID_SIDE} a side "
            f"and {limits.MAX_GRID_CELLS:,} cells; resample it"
        )
    if size_bytes < file.tell() + math.prod(shape) * int(number[1]):
        raise ValueError("is cut short; copy or save it again")


def _npy_header(file: IO[bytes]) -> tuple[str, tuple[int, ...]]:
    """The type and shape. Read by hand because importing numpy would take a third of the time of `check`."""
    start = file.read(len(_NPY_MAGIC) + 2)
    if not start.startswith(_NPY_MAGIC):
        raise ValueError("is not a .npy or .npz file; write it with numpy.save")
    length = int.from_bytes(file.read(2 if start[-2] == 1 else 4), "little")
    try:
        header = ast.literal_eval(file.read(min(length, _MAX_NPY_HEADER_BYTES)).decode("latin-1"))
        return str(header["descr"]), tuple(int(side) for side in header["shape"])
    except (ValueError, SyntaxError, TypeError, KeyError, OverflowError, MemoryError):
        raise ValueError("has a damaged header; save it again") from None
