"""Which way a NetCDF variable's dimensions run, and where its cells lie, by the CF conventions and WRF's."""

import math
import re
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.layout import BadField

_NAMES = {
    "t": r"t|.*time.*",
    "x": r"n?x(.?|_.*)|.*_x|n?i|nip1|r?lon.*|west_east.*",
    "y": r"n?y(.?|_.*)|.*_y|n?j|njp1|r?lat.*|south_north.*",
    "z": r"n?z(.?|_.*)|.*_z|n?k|nkp1|.*lev.*|height.*|alt.*|bottom_top.*|pres.*",
}
_METRES = {"m|meters?|metres?": 1, "km|kilometers?|kilometres?": 1000, "ft|feet": 0.3048}
_PASCALS = {"pa": 1, "hpa|mb|mbar|millibars?": 100}
_SECONDS = {"s|secs?|seconds?": 1, "mins?|minutes?": 60, "h|hrs?|hours?": 3600, "d|days?": 86_400}
_METRES_A_DEGREE = 111_200
_GRAVITY_M_S2 = 9.81


@dataclass(frozen=True)
class Axis:
    position: int
    """Among the variable's dimensions."""
    length: int
    is_reversed: bool
    centres_m: NDArray[np.float64] | None
    """Rising."""


def dimension_letters(path: Path, dataset: Any, variable: Any) -> list[str]:
    """For each dimension t, z, y or x, or nothing for another of length 1."""
    letters = [_letter(dataset, name) for name in variable.dimensions]
    unknown = [at for at, letter in enumerate(letters) if not letter and variable.shape[at] > 1]
    missing = [letter for letter in "tzyx" if letter not in letters][-len(unknown) :]
    for at, letter in zip(unknown, missing, strict=False):
        letters[at] = letter
    found = "".join(letters)
    # Dimensions without a name are taken in the usual order only if the others keep to it.
    if found not in ("zyx", "tzyx") if unknown else sorted(found.replace("t", "", 1)) != list("xyz"):
        found = ""
    if not found or len(unknown) > len(missing):
        raise BadField.at(
            path,
            f"has {variable.name!r} along {', '.join(variable.dimensions)[:200] or 'no dimension'}, which are not "
            "x, y, z and perhaps time; rename them with ncrename, or pick one of a fifth with ncks",
        )
    return letters


def spatial_axes(dataset: Any, variable: Any, letters: list[str]) -> list[Axis]:
    """z, y and x."""
    axes: list[Axis] = []
    latitude = 0.0
    for letter in "zyx":
        position = letters.index(letter)
        length, coordinate = variable.shape[position], _coordinate(dataset, variable.dimensions[position])
        values, units = _values(coordinate), text_of(coordinate, "units").lower()
        is_reversed = text_of(coordinate, "positive").lower() == "down"
        centres_m: NDArray[np.float64] | None
        if values is not None and units.startswith("degree"):
            latitude = float(values.mean()) if letter == "y" else latitude
            parallel = math.cos(math.radians(latitude)) if letter == "x" else 1
            centres_m = np.unwrap(values, period=360) * _METRES_A_DEGREE * parallel
        elif values is not None and (pascals := _factor(units, _PASCALS)) and values.min() > 0:
            centres_m = _standard_altitude_m(values * pascals)
        elif values is not None and (metres := _factor(units, _METRES)):
            centres_m = values * metres
        else:
            centres_m = _wrf_centres_m(dataset, letter, length)
        order = values if centres_m is None else centres_m
        if order is not None and length > 1:
            if not ((np.diff(order) > 0).all() or (np.diff(order) < 0).all()):
                raise ValueError(f"the coordinates along {variable.dimensions[position]} neither rise nor fall")
            is_reversed = (order[0] > order[-1]) != (is_reversed and centres_m is None)
        axes.append(
            Axis(position, length, is_reversed, None if centres_m is None or length < 2 else np.sort(centres_m))
        )
    return axes


def times_s(dataset: Any, dimension: str) -> tuple[float, ...] | None:
    coordinate = _coordinate(dataset, dimension) or dataset.variables.get("XTIME")
    values, seconds = _values(coordinate), _factor(text_of(coordinate, "units").lower().partition(" ")[0], _SECONDS)
    if values is None or not seconds or values.shape != (len(dataset.dimensions[dimension]),):
        return None
    return tuple(((values - values[0]) * seconds).tolist()) if (np.diff(values) > 0).all() else None


def text_of(variable: Any, attribute: str) -> str:
    return str(getattr(variable, attribute, "")).strip()


def _letter(dataset: Any, dimension: str) -> str:
    coordinate = _coordinate(dataset, dimension)
    if (stated := text_of(coordinate, "axis").lower()) in _NAMES:
        return stated
    named = (letter for letter, names in _NAMES.items() if re.fullmatch(names, dimension.lower()))
    return next(named, "t" if " since " in text_of(coordinate, "units") else "")


def _coordinate(dataset: Any, dimension: str) -> Any:
    """The variable of the dimension's name, or else the only one along it that is a length."""
    along = [variable for variable in dataset.variables.values() if variable.dimensions == (dimension,)]
    named = [variable for variable in along if variable.name == dimension]
    found = named or [variable for variable in along if _factor(text_of(variable, "units").lower(), _METRES)]
    return found[0] if len(found) == 1 else None


def _values(coordinate: Any) -> NDArray[np.float64] | None:
    if coordinate is None or np.dtype(coordinate.dtype).kind not in "iuf":
        return None
    values: NDArray[np.float64] = np.ma.filled(coordinate[:].astype(float), np.nan)
    return values if np.isfinite(values).all() else None


def _factor(units: str, factors: dict[str, Any]) -> float | None:
    return next((factor for names, factor in factors.items() if re.fullmatch(names, units)), None)


def _standard_altitude_m(pressure_pa: NDArray[np.float64]) -> NDArray[np.float64]:
    lower_m = 44_331 * (1 - (pressure_pa / 101_325) ** 0.190263)
    return np.where(pressure_pa > 22_632, lower_m, 11_000 - 6341.6 * np.log(pressure_pa / 22_632))


def _wrf_centres_m(dataset: Any, letter: str, length: int) -> NDArray[np.float64] | None:
    """WRF gives its spacing as attributes, and its levels as geopotentials; those of the middle column serve."""
    if letter != "z":
        spacing_m = getattr(dataset, f"D{letter.upper()}", None)
        return np.arange(length, dtype=np.float64) * float(spacing_m) if isinstance(spacing_m, np.number) else None
    parts = [dataset.variables.get(name) for name in ("PH", "PHB")]
    if any(part is None or part.ndim != 4 or part.shape[1] != length + 1 for part in parts):
        return None
    perturbation, base = (part[0, :, part.shape[2] // 2, part.shape[3] // 2].astype(float) for part in parts)
    geopotential = perturbation + base
    faces_m = (geopotential - geopotential[0]) / _GRAVITY_M_S2
    return np.asarray((faces_m[:-1] + faces_m[1:]) / 2, np.float64)
