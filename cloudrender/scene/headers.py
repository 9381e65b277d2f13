"""Checks of pictures and grids from their headers alone, so that a bad or huge one is refused before it is read."""

import ast
import math
import re
import warnings
import zipfile
import zlib
from pathlib import Path
from typing import IO

from cloudrender.scene import limits

PICTURE_FORMATS = ("PNG", "JPEG", "TIFF", "WEBP", "BMP", "GIF")
"""Pillow's names. Some of its other readers start outside programs."""

_NPY_MAGIC = b"\x93NUMPY"
_MAX_NPY_HEADER_BYTES = 10_000


def check_picture(path: Path) -> Path:
    from PIL import Image

    too_large = f"the limits are {limits.MAX_SIDE_PX} a side and {limits.MAX_PICTURE_PIXELS:,} pixels; scale it down"
    try:
        with warnings.catch_warnings(action="ignore"), Image.open(path, formats=PICTURE_FORMATS) as picture:
            width, height = picture.size
    except Image.DecompressionBombError:
        raise ValueError(f"{path} is too large: {too_large}") from None
    except (OSError, ValueError) as error:
        cause = getattr(error, "strerror", None) or f"it is damaged, or none of {', '.join(PICTURE_FORMATS)}"
        raise ValueError(f"{path} cannot be read as a picture: {cause}") from None
    if max(width, height) > limits.MAX_SIDE_PX or width * height > limits.MAX_PICTURE_PIXELS:
        raise ValueError(f"{path} is {width}x{height}, and {too_large}")
    return path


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
