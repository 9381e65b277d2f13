"""The output of cloud and weather models."""

import math
import re
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from pathlib import Path
from typing import Any, get_args

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.failures import BadFile, optional_library, reading
from cloudrender.formats.layout import BadField, Cells, Layout, Units, check_cells, coarse_shape
from cloudrender.formats.netcdf_axes import Axis, dimension_letters, spatial_axes, text_of, times_s
from cloudrender.formats.resampling import evened, is_even, outer_edges
from cloudrender.scene import limits

_CROP = "cut out a part with ncks -d"
_CLOUD_NAMES = ("extinction", "ext", "lwc", "qc", "ql", "qcloud", "clw", "clwc", "qn", "rct", "q_cloud_liquid_mass")
_WIND_NAMES = (("uinterp", "vinterp", "winterp"), ("u", "v", "w"), ("ut", "vt", "wt"), ("ua", "va", "wa"))
_MOST_REFINEMENT = 4  # of an axis whose cells are uneven
_SPELLINGS = {"gram": "g", "kilog": "kg", "meter": "m", "metre": "m", "kilom": "km", "per": "/"}


def survey_netcdf(paths: Sequence[Path], field: str | None, has_units: bool) -> Layout:
    """With `has_units`, the scene gives them, so the file's need not be known."""
    layout, stored = _survey(paths[0], field, has_units)
    if len(paths) == 1:
        return layout
    for path in paths:
        other, other_stored = _survey(path, layout.field, has_units)
        if other.count > 1:
            raise BadFile.at(path, f"holds {other.count} times, and is one of a sequence; join them with ncrcat")
        if (other_stored, other.units) != (stored, layout.units):
            raise BadFile.at(path, f"differs from {paths[0].name} in its shape or units; take files of one run")
    return replace(layout, count=len(paths), times_s=None)


def read_netcdf_densities(path: Path, layout: Layout, index: int) -> NDArray[np.float32]:
    with _opened(path) as dataset:
        return _snapshot(path, dataset, _variable(path, dataset, layout.field), index, layout.shape)


def read_netcdf_velocities(path: Path, layout: Layout, index: int) -> NDArray[np.float32]:
    """Components that lie on the cells' faces are taken to fill the same box, which is half a cell off at most."""
    with _opened(path) as dataset:
        winds = _winds(path, dataset)
        if not winds or layout.velocity_shape is None:
            raise ValueError("its winds are gone")
        return np.stack([_snapshot(path, dataset, wind, index, layout.velocity_shape) for wind in winds], -1)


@contextmanager
def _opened(path: Path) -> Iterator[Any]:
    with warnings.catch_warnings(action="ignore"):
        netcdf = optional_library("netCDF4", "netcdf", path)
        errors = RuntimeError, IndexError, KeyError, TypeError, AttributeError
        with reading(path, "NetCDF file", "copy it again", *errors), netcdf.Dataset(path.absolute()) as dataset:
            if dataset.data_model.startswith("NETCDF3") and path.stat().st_size < _least_classic_bytes(dataset):
                raise ValueError("it is cut short")  # the library would read zeros beyond the end
            yield dataset


def _least_classic_bytes(dataset: Any) -> int:
    """The values, and a header of 32-bit words in which every text is padded to whole words."""

    def words(value: Any) -> int:
        return math.ceil((len(value) if isinstance(value, str) else np.asarray(value).nbytes) / 4)

    def attribute_words(owner: Any) -> int:
        return 2 + sum(3 + words(name) + words(owner.getncattr(name)) for name in owner.ncattrs())

    variables = dataset.variables.values()
    header = 6 + attribute_words(dataset) + sum(2 + words(name) for name in dataset.dimensions)
    header += sum(5 + words(each.name) + each.ndim + attribute_words(each) for each in variables)
    return int(4 * header + sum(math.prod(each.shape) * each.dtype.itemsize for each in variables))


def _survey(path: Path, field: str | None, has_units: bool) -> tuple[Layout, list[int]]:
    with _opened(path) as dataset:
        variable = _variable(path, dataset, field)
        letters = dimension_letters(path, dataset, variable)
        stored = [variable.shape[letters.index(letter)] for letter in "zyx"]
        count = variable.shape[letters.index("t")] if "t" in letters else 1
        check_cells(path, tuple(stored), _CROP)
        if not min(*stored, count):
            raise BadField.at(path, f"has no values in {variable.name!r}; was the run cut off?")
        if count > limits.MAX_SEQUENCE_LENGTH:
            raise BadFile.at(path, f"holds {count:,} times, and the limit is {limits.MAX_SEQUENCE_LENGTH:,}; {_CROP}")
        axes = spatial_axes(dataset, variable, letters)
        shape = _even_shape(axes)
        layout = Layout(
            "netcdf",
            shape,
            count,
            units=None if has_units else _units(path, variable),
            times_s=times_s(dataset, variable.dimensions[letters.index("t")]) if count > 1 else None,
            velocity_shape=coarse_shape(shape) if _winds(path, dataset) else None,
            field=variable.name,
        )
    edges_m = [outer_edges(axis.centres_m) for axis in axes if axis.centres_m is not None]
    if len(edges_m) < len(axes):
        return layout, stored
    height_m, depth_m, width_m = (high - low for low, high in edges_m)
    origin_m = -width_m / 2, -depth_m / 2, edges_m[0][0]
    return replace(layout, origin_m=origin_m, size_m=(width_m, depth_m, height_m)), stored


def _variable(path: Path, dataset: Any, field: str | None) -> Any:
    volumes = {name: each for name, each in dataset.variables.items() if each.ndim >= 3}
    folded = {name.lower(): each for name, each in volumes.items()}
    if field is None:
        found = [folded[name] for name in _CLOUD_NAMES if name in folded]
        found += [each for each in volumes.values() if "cloud_liquid_water" in text_of(each, "standard_name")]
        found += volumes.values() if len(volumes) == 1 else []
    else:
        found = [each for each in (volumes.get(field), folded.get(field.lower())) if each is not None]
    if not found:
        wanted = "of cloud water that is known by its name" if field is None else f"{field!r} with three axes"
        names = ", ".join(list(volumes)[:40])[:400] or "it has none"
        raise BadField.at(path, f"has no variable {wanted}; set field to one of its volumes: {names}")
    return found[0]


def _winds(path: Path, dataset: Any) -> list[Any]:
    """East, north and up, if all are there in m/s."""
    speeds = {
        name.lower(): each
        for name, each in dataset.variables.items()
        if each.ndim >= 3 and _spelt(text_of(each, "units")) == "m/s"
    }
    winds = next(([speeds[name] for name in names] for names in _WIND_NAMES if speeds.keys() >= set(names)), [])
    try:
        for wind in winds:
            letters = dimension_letters(path, dataset, wind)
            check_cells(path, tuple(wind.shape[letters.index(letter)] - 1 for letter in "zyx"))
    except BadFile:
        return []
    return winds


def _spelt(units: str) -> str:
    """`kg kg**-1` as `kg/kg`, and `g m^-3` as `g/m3`."""
    text = re.sub(r"[\s*^.{}()]", "", units.lower().translate(str.maketrans("¹³⁻−", "13--")))
    for word, symbol in _SPELLINGS.items():
        text = re.sub(f"{word}s?", symbol, text)
    text = re.sub(r"(kg|km|g|m|s)-([13])$", lambda unit: f"/{unit[1]}{unit[2].strip('1')}", text)
    return {"g/g": "kg/kg"}.get(text, f"1{text}" if text.startswith("/") else text)


def _units(path: Path, variable: Any) -> Units | None:
    written = text_of(variable, "units")
    spelt = _spelt(written)
    if spelt in ("", "1", "-", "none", "dimensionless"):
        return "kg/kg" if re.search("mass_fraction|mixing_ratio", text_of(variable, "standard_name")) else None
    known: tuple[Units, ...] = get_args(Units)
    if spelt not in known:
        raise BadField.at(
            path,
            f"has {variable.name!r} in {written[:40]!r}, which is no water content or extinction; "
            f"pick another field, or set units to one of {', '.join(known)}",
        )
    return known[known.index(spelt)]


def _even_shape(axes: list[Axis]) -> Cells:
    """Uneven levels are split to about the finest of them, as far as the limits allow."""
    shape = [axis.length for axis in axes]
    for at, axis in enumerate(axes):
        if axis.centres_m is not None and not is_even(axis.centres_m):
            wanted = round(np.ptp(outer_edges(axis.centres_m)) / np.diff(axis.centres_m).min())
            room = limits.MAX_GRID_CELLS * shape[at] // math.prod(shape)
            shape[at] = max(axis.length, min(wanted, _MOST_REFINEMENT * axis.length, limits.MAX_GRID_SIDE, room))
    return shape[0], shape[1], shape[2]


def _snapshot(path: Path, dataset: Any, variable: Any, index: int, shape: Cells) -> NDArray[np.float32]:
    """[z, y, x] in equal cells, with 0 for missing values."""
    letters = dimension_letters(path, dataset, variable)
    axes = spatial_axes(dataset, variable, letters)
    stored = variable[tuple(index if letter == "t" else slice(None) if letter else 0 for letter in letters)]
    values = np.ma.filled(stored.astype(np.float32), 0)
    values[np.isnan(values)] = 0
    values = values.transpose(np.argsort(np.argsort([axis.position for axis in axes])))
    for at, axis in enumerate(axes):
        values = np.flip(values, at) if axis.is_reversed else values
        if axis.length == 1:
            values = values.repeat(shape[at], at)
        else:
            centres = np.arange(axis.length, dtype=float) if axis.centres_m is None else axis.centres_m
            values = evened(values, at, centres, shape[at])
    return np.asarray(values, np.float32)
