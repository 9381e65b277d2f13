"""The heights in an elevation map."""

import io
import logging
from contextlib import redirect_stdout
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.elevation import EXR_REMEDY, RAW_TYPES, ElevationMap
from cloudrender.formats.failures import BadFile, reading
from cloudrender.passes.pictures import read_picture

MOST_PX = 4096
"""Measurements are thinned to this many a side as they are read."""

_FARTHEST_M = 12_000  # from sea level
_USUAL_VOIDS = (-9999, -32767, -32768, -99999, -999999, 32767, 65535)
_LEAST_SHARE = 0.1  # of black to white, below which a picture was hardly meant as it is read
# Metres a step of the 24-bit number in R, G and B, and the height of 0.
_PACKINGS = {"mapbox": (0.1, -10_000), "terrarium": (1 / 256, -32_768)}


@dataclass(frozen=True)
class Heights:
    values: NDArray[Any]
    """[row, column] as stored, with NaN in the holes."""
    white: int | None = None
    """For a picture, the value that stands `height` above 0."""


def read_heights(source: ElevationMap, encoding: str | None) -> Heights:
    stored, path = _stored(source), source.path
    has_colours = stored.shape[2] >= 3
    white = int(np.iinfo(stored.dtype).max) if stored.dtype.kind == "u" else 255 if has_colours else None
    if encoding in _PACKINGS:
        if not has_colours or white != 255:
            raise BadFile.at(path, f"has no 8-bit R, G and B, as a {encoding} tile has; remove ground.encoding")
        values = _unpacked_m(stored, *_PACKINGS[encoding])
    elif white and not encoding:
        _note_if_faint(path, stored, white)
        return Heights(stored[..., 0], white)
    else:
        values = _without_voids(stored[..., 0].astype(np.float32))
    if np.isnan(values).all():
        raise BadFile.at(path, "holds no heights: every pixel is marked as having no data")
    return Heights(values)


def check_on_earth(path: Path, low_m: float, high_m: float) -> None:
    if max(-low_m, high_m) > _FARTHEST_M:
        raise BadFile.at(
            path,
            f"holds heights from {low_m:.6g} to {high_m:.6g}, which cannot be metres. Check ground.encoding, mark "
            "its holes with gdal_edit -a_nodata, or give ground.height to scale it.",
        )


def _stored(source: ElevationMap) -> NDArray[Any]:
    """[row, column, channel]"""
    path = source.path
    if source.format == "picture":
        return read_picture(path, as_colour=False)
    if source.format == "geotiff":
        from cloudrender.formats.geotiff import read_geotiff

        return read_geotiff(path, MOST_PX)
    if source.format == "exr":
        return _exr_channel(path)[..., None]
    with reading(path, "square of heights", "copy it again"):
        return np.fromfile(path, RAW_TYPES[path.suffix.lower()]).reshape(*source.size_px, 1)


def _exr_channel(path: Path) -> NDArray[np.float32]:
    import OpenEXR

    # The library prints a warning for a damaged part, and leaves it out.
    with reading(path, "EXR", EXR_REMEDY, RuntimeError, IndexError), redirect_stdout(io.StringIO()):
        channels = OpenEXR.File(str(path), separate_channels=True).parts[0].channels
    names = [name for name in ("R", "Y", "Z") if name in channels][:1] or list(channels)
    if len(names) != 1:
        raise BadFile.at(path, f"has the channels {', '.join(names[:8])}, and none is R, Y or Z; {EXR_REMEDY}")
    return np.asarray(channels[names[0]].pixels, np.float32)


def _unpacked_m(colours: NDArray[Any], step_m: float, zero_m: float) -> NDArray[np.float32]:
    red, green, blue = (colours[..., channel].astype(np.float32) for channel in range(3))
    heights_m = (red * 65536 + green * 256 + blue + np.float32(zero_m / step_m)) * np.float32(step_m)
    heights_m[(red + green + blue == 0) | (colours[..., 3:] == 0).any(-1)] = np.nan
    return heights_m


def _without_voids(values: NDArray[np.float32]) -> NDArray[np.float32]:
    """Many files mark holes with a number that they do not declare. It is known by lying far from all the others."""
    values[~(np.abs(values) < 1e30)] = np.nan
    is_void = np.isin(values, _USUAL_VOIDS)
    others = values[~is_void]
    if not ((others < -9900) | (others > _FARTHEST_M)).any():
        values[is_void] = np.nan
    return values


def _note_if_faint(path: Path, stored: NDArray[Any], white: int) -> None:
    low, high = float(np.nanmin(stored[..., 0])), float(np.nanmax(stored[..., 0]))
    if high - low >= _LEAST_SHARE * white:
        return
    advice = "If its numbers are metres, give ground.encoding: metres; otherwise stretch its contrast."
    if stored.shape[2] >= 3 and (stored[..., 0] != stored[..., 1]).any():
        advice = "Its channels differ, and only red is read: for a web tile, give ground.encoding: mapbox or terrarium."
    logging.getLogger(__name__).warning(
        f"{path} runs only from {low:g} to {high:g}, where white is {white}, so the land is nearly level. {advice}"
    )
