"""NumPy's files. Headers are read by hand, because importing numpy would take a third of the time of `check`."""

import ast
import math
import re
import zipfile
import zlib
from collections.abc import Sequence
from pathlib import Path
from typing import IO, TYPE_CHECKING, Any

from cloudrender.formats.failures import BadFile, reading
from cloudrender.formats.layout import Cells, Layout, check_cells

if TYPE_CHECKING:
    from numpy.typing import NDArray

_MAGIC = b"\x93NUMPY"
_MAX_HEADER_BYTES = 10_000
# The format has no room for a writer's name, but allows any padding; ours ends the header here, and numpy's never does.
_OWN_HEADER_BYTES = 448
_ERRORS = (EOFError, RuntimeError, zipfile.BadZipFile, zlib.error)


def survey_npy(paths: Sequence[Path], velocity_paths: Sequence[Path]) -> Layout:
    velocity_shape = _common_shape(velocity_paths, are_vectors=True) if velocity_paths else None
    return Layout("npy", _common_shape(paths, are_vectors=False), len(paths), velocity_shape=velocity_shape)


def read_npy(path: Path) -> "NDArray[Any]":
    import numpy as np

    with reading(path, ".npy or .npz file", "save it again with numpy.save", *_ERRORS), path.open("rb") as file:
        stored = np.load(file, allow_pickle=False)
        return stored if isinstance(stored, np.ndarray) else np.asarray(stored[stored.files[0]])


def write_npy(file: IO[bytes], values: "NDArray[Any]") -> None:
    """As float32."""
    length = _OWN_HEADER_BYTES - len(_MAGIC) - 4
    header = f"{{'descr': '<f4', 'fortran_order': False, 'shape': {values.shape}, }}".ljust(length - 1) + "\n"
    file.write(_MAGIC + b"\1\0" + length.to_bytes(2, "little") + header.encode())
    file.write(values.astype("<f4", order="C", copy=False).data)


def is_own_npy(head: bytes) -> bool:
    return head.startswith(_MAGIC) and head.find(b" \n", len(_MAGIC) + 4) + 2 == _OWN_HEADER_BYTES


def _common_shape(paths: Sequence[Path], are_vectors: bool) -> Cells:
    first = _shape(paths[0], are_vectors)
    for path in paths[1:]:
        if (shape := _shape(path, are_vectors)) != first:
            raise BadFile.at(path, f"has the shape {shape}, but {paths[0].name} has {first}; resample them to one")
    return first


def _shape(path: Path, are_vectors: bool) -> Cells:
    try:
        with path.open("rb") as file:
            is_archive = file.read(2) == b"PK"
            file.seek(0)
            if not is_archive:
                return _array_shape(path, file, path.stat().st_size, are_vectors)
            with zipfile.ZipFile(file) as archive:
                members = archive.infolist()
                if len(members) != 1:
                    raise BadFile.at(path, f"holds {len(members)} arrays; save the densities alone")
                with archive.open(members[0]) as member:
                    return _array_shape(path, member, members[0].file_size, are_vectors)
    except BadFile:
        raise
    except (OSError, ValueError, *_ERRORS) as error:
        raise BadFile.at(path, f"cannot be read as a .npy or .npz file: {error}") from None


def _array_shape(path: Path, file: IO[bytes], size_bytes: int, are_vectors: bool) -> Cells:
    description, shape = _header(path, file)
    number = re.fullmatch(r"[<>|=]?[biuf](\d{1,2})", description)
    if not number:
        kind = "pickled Python objects, which are never loaded" if "O" in description else f"{description[:40]} values"
        raise BadFile.at(path, f"holds {kind}; save an array of real numbers")
    if len(shape) < 3 or shape[3:] != ((3,) if are_vectors else ()) or min(shape) < 1:
        axes = "a velocity has four axes, [z, y, x, 3]" if are_vectors else "a grid has three axes, [z, y, x]"
        raise BadFile.at(path, f"has the shape {shape[:8]}; {axes}, and none is empty")
    check_cells(path, shape)
    if size_bytes < file.tell() + math.prod(shape) * int(number[1]):
        raise BadFile.at(path, "is cut short; copy or save it again")
    return shape[0], shape[1], shape[2]


def _header(path: Path, file: IO[bytes]) -> tuple[str, tuple[int, ...]]:
    """The type and shape."""
    start = file.read(len(_MAGIC) + 2)
    if not start.startswith(_MAGIC):
        raise BadFile.at(
            path, "is none of .npy, .npz, OpenVDB and NetCDF; export it as one of them, or write it with numpy.save"
        )
    length = int.from_bytes(file.read(2 if start[-2] == 1 else 4), "little")
    try:
        header = ast.literal_eval(file.read(min(length, _MAX_HEADER_BYTES)).decode("latin-1"))
        return str(header["descr"]), tuple(int(side) for side in header["shape"])
    except (ValueError, SyntaxError, TypeError, KeyError, OverflowError, MemoryError):
        raise BadFile.at(path, "has a damaged header; save it again") from None
