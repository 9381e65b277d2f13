"""TIFF files of measurements, read by GDAL."""

import logging
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.failures import BadFile, optional_library, reading
from cloudrender.formats.georeference import Degrees, Georeference
from cloudrender.scene import limits

_REMEDY = "write it anew with gdal_translate -co TILED=YES"
# Only the file counts: what lies beside it is in no fingerprint, and does not travel to a cluster.
_ALONE = {"GDAL_DISABLE_READDIR_ON_OPEN": "EMPTY_DIR", "GDAL_PAM_ENABLED": "NO", "GDAL_CACHEMAX": 64 << 20}
_METRES_A_UNIT = {
    **dict.fromkeys(("m", "metre", "metres", "meter", "meters"), 1.0),
    **dict.fromkeys(("ft", "foot", "feet"), 0.3048),
    **dict.fromkeys(("us survey foot", "ftus", "us-ft"), 1200 / 3937),
    **{"km": 1000.0, "dm": 0.1, "cm": 0.01, "mm": 0.001},
}
_LARGEST_PIXEL_DEG = 0.02  # without a coordinate system, smaller steps are taken for degrees and larger for metres


def survey_geotiff(path: Path) -> tuple[tuple[int, int], Georeference | None, bool]:
    """Its size in pixels, its place, and whether it holds colours."""
    with _opened(path) as tiff:
        return (tiff.width, tiff.height), _georeference(tiff), _has_colours(tiff)


def read_geotiff(path: Path, most_px: int) -> NDArray[np.float32]:
    """[row, column, band], thinned to `most_px` a side, with NaN for no data. Heights are brought to metres."""
    with _opened(path) as tiff:
        shrink = min(1, most_px / max(tiff.shape))
        shape = [max(1, round(side * shrink)) for side in tiff.shape]
        bands = [1, 2, 3] if _has_colours(tiff) else [1]
        stored = tiff.read(bands, out_shape=(len(bands), *shape), masked=True)
        is_hole = np.ma.getmaskarray(stored).all(0)  # a colour is none only if all its channels say so
        with np.errstate(over="ignore", invalid="ignore"):
            values = stored.data.astype(np.float32)
            if len(bands) == 1:
                values = (values * tiff.scales[0] + tiff.offsets[0]) * _metres_a_unit(tiff, path)
        values[:, is_hole] = np.nan
        return np.asarray(np.moveaxis(values, 0, -1), np.float32)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    rasterio = optional_library("rasterio", "geo", path)
    errors = rasterio.errors.RasterioError, rasterio._err.CPLE_BaseError
    with (
        reading(path, "TIFF that can be read", _REMEDY, *errors),
        warnings.catch_warnings(action="ignore"),
        rasterio.Env(**_ALONE),
        rasterio.open(path.absolute(), driver="GTiff") as tiff,
    ):
        if max(tiff.shape) > limits.MAX_SIDE_PX or tiff.width * tiff.height > limits.MAX_PICTURE_PIXELS:
            raise BadFile.at(
                path,
                f"is {tiff.width}x{tiff.height}, and the limits are {limits.MAX_SIDE_PX} a side and "
                f"{limits.MAX_PICTURE_PIXELS:,} pixels; scale it down with gdal_translate -outsize 4096 0",
            )
        if "complex" in tiff.dtypes[0]:
            raise BadFile.at(path, "holds complex numbers, not heights; convert it with gdal_translate -ot Float32")
        # GDAL reads a block whole, with all its bands.
        if np.prod(tiff.block_shapes[0], dtype=float) * tiff.count > 4 * limits.MAX_PICTURE_PIXELS:
            raise BadFile.at(path, f"is stored in blocks that are too large to read; {_REMEDY} -b 1")
        yield tiff


def _has_colours(tiff: Any) -> bool:
    return bool(tiff.count in (3, 4) and tiff.dtypes[0] == "uint8")


def _georeference(tiff: Any) -> Georeference | None:
    from rasterio.warp import transform

    grid, size_px = tiff.transform, (tiff.width, tiff.height)
    if grid.is_identity:
        return None

    def degrees_at(column: float, row: float) -> Degrees:
        x, y = grid.a * column + grid.b * row + grid.c, grid.d * column + grid.e * row + grid.f
        if tiff_crs:
            (x,), (y,) = transform(tiff_crs, "EPSG:4326", [x], [y])
        return y, x

    tiff_crs = tiff.crs if tiff.crs and (tiff.crs.is_geographic or tiff.crs.is_projected) else None
    if tiff_crs or (not tiff.crs and max(tiff.res) < _LARGEST_PIXEL_DEG):
        return Georeference(size_px, degrees_at)
    return Georeference.of_metres(size_px, complex(grid.a, grid.d), complex(grid.b, grid.e))


def _metres_a_unit(tiff: Any, path: Path) -> float:
    if known := _METRES_A_UNIT.get((tiff.units[0] or "").strip().lower()):
        return known
    unit, metres = tiff.crs.linear_units_factor if tiff.crs and tiff.crs.is_projected else ("", 1.0)
    if metres != 1:
        logging.getLogger(__name__).warning(
            f"{path} gives no unit for its heights, so they are taken to be in that of its grid, the {unit}. "
            "To name another, run gdal_edit -units m."
        )
    return float(metres)
