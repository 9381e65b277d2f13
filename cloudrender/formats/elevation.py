"""What kind of elevation map a file is, judged by its header."""

import math
import re
import warnings
from dataclasses import dataclass
from pathlib import Path
from typing import Literal

from cloudrender.formats.failures import BadFile, reading
from cloudrender.formats.georeference import Georeference
from cloudrender.scene import limits
from cloudrender.scene.headers import check_picture_size, picture_size_px

Bounds = tuple[float, float, float, float]

RAW_TYPES = {".hgt": ">i2", ".r16": "<u2", ".r32": "<f4"}
EXR_REMEDY = "save it anew as a flat EXR with one channel"

_OTHER_MAPS = ", EXR, .hgt, .r16, .r32; convert it to a GeoTIFF with gdal_translate"
_EXR_MAGIC = b"v/1\x01"
_TIFF_MAGICS = (b"II*\0", b"MM\0*", b"II+\0", b"MM\0+")
_GIS_TAGS = {33550, 33922, 34264, 34735, 42113}  # pixel scale, tie points, matrix, geo keys, no-data value
_BITS_TAG, _SAMPLE_FORMAT_TAG, _UNSIGNED = 258, 339, 1


@dataclass(frozen=True)
class ElevationMap:
    path: Path
    format: Literal["picture", "geotiff", "exr", "raw"]
    size_px: tuple[int, int]
    georeference: Georeference | None = None
    is_in_metres: bool = False


def survey_map(path: Path, bounds: Bounds | None = None) -> ElevationMap:
    """`bounds` stand in for what the file says of its place."""
    with reading(path, "elevation map", "copy it again"), path.open("rb") as file:
        magic = file.read(4)
    georeference, is_in_metres = None, is_srtm(path)
    kind: Literal["picture", "geotiff", "exr", "raw"]
    if path.suffix.lower() in RAW_TYPES:
        kind, size_px = "raw", _square_size_px(path)
    elif magic == _EXR_MAGIC:
        kind, size_px = "exr", _exr_size_px(path)
    elif magic in _TIFF_MAGICS and not _is_plain_tiff(path):
        from cloudrender.formats.geotiff import survey_geotiff

        kind = "geotiff"
        size_px, georeference, has_colours = survey_geotiff(path)
        is_in_metres = georeference is not None and not has_colours
    else:
        kind, size_px = "picture", picture_size_px(path, _OTHER_MAPS)
    check_picture_size(path, size_px)
    if bounds:
        georeference = Georeference.of_bounds(size_px, bounds, 0.5 if is_srtm(path) else 0)
    return ElevationMap(path, kind, size_px, georeference, is_in_metres)


def is_srtm(path: Path) -> bool:
    return path.suffix.lower() == ".hgt"


def srtm_bounds(path: Path) -> Bounds | None:
    """A tile is a degree square, and is named after its south-west corner."""
    corner = re.search(r"([ns])([0-8]\d)_?([ew])(0\d\d|1[0-7]\d|180)", path.name.lower())
    if not corner:
        return None
    south, west = (float(corner[at + 1]) * (-1 if corner[at] in "sw" else 1) for at in (1, 3))
    return west, south, west + 1, south + 1


def _square_size_px(path: Path) -> tuple[int, int]:
    sample_bytes, size_bytes = int(RAW_TYPES[path.suffix.lower()][-1]), path.stat().st_size
    side = math.isqrt(size_bytes // sample_bytes)
    if side < 2 or side * side * sample_bytes != size_bytes:
        raise BadFile.at(
            path,
            f"has {size_bytes:,} bytes, which make no square of {8 * sample_bytes}-bit heights; it is cut short, "
            "zipped or oblong, so unpack it anew or export it as a TIFF",
        )
    return side, side


def _exr_size_px(path: Path) -> tuple[int, int]:
    import OpenEXR

    with reading(path, "EXR", EXR_REMEDY, RuntimeError, IndexError):
        parts = OpenEXR.File(str(path), header_only=True).parts
        if len(parts) > 1 or "deep" in str(parts[0].header.get("type")):
            raise BadFile.at(path, f"is deep or has several parts; {EXR_REMEDY}")
        low, high = parts[0].header["dataWindow"]
        width, height = (int(high[axis]) - int(low[axis]) + 1 for axis in (0, 1))
        check_picture_size(path, (width, height))
        if width * height * len(parts[0].header["channels"]) > 4 * limits.MAX_PICTURE_PIXELS:
            raise BadFile.at(path, f"has too many channels for its size; {EXR_REMEDY}")
        return width, height


def _is_plain_tiff(path: Path) -> bool:
    """Whether it is only a picture, from black to white."""
    from PIL import Image, TiffImagePlugin

    try:
        with warnings.catch_warnings(action="ignore"), TiffImagePlugin.TiffImageFile(path) as picture:
            tags = picture.tag_v2
            is_unsigned = set(tags.get(_SAMPLE_FORMAT_TAG, [_UNSIGNED])) == {_UNSIGNED}
            return is_unsigned and max(tags.get(_BITS_TAG, [1])) <= 16 and not _GIS_TAGS & tags.keys()
    except (OSError, ValueError, SyntaxError, Image.DecompressionBombError):
        return False
