"""FLIP error maps (Andersson et al. 2020 and 2021): how plainly each pixel differs, from 0 to 1."""

import math
from collections.abc import Iterator
from functools import reduce
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import MachineError
from cloudrender.regression.picture import Floats, Picture, colour_layers

_LUMINANCE_WEIGHTS = np.array([0.2126, 0.7152, 0.0722], np.float32)
_LAST_EXPOSURE_STOPS = 1.0833  # takes luminance 1 to 0.85 on FLIP's ACES curve
_MAX_RANGE_STOPS = 30  # each stop costs one pass; the sun stands about 20 above its sky
_MAX_OVER_MEDIAN = 2.0**40  # white at every exposure, and its square still fits a float32


def error_map(expected: Picture, actual: Picture) -> Floats:
    """The largest error, pixel by pixel, among the colour, the alpha and each layer."""
    return reduce(np.maximum, _error_maps(expected, actual))


def _error_maps(expected: Picture, actual: Picture) -> Iterator[Floats]:
    if expected.linear:
        yield from _light_errors(expected.colour, actual.colour)
    else:
        yield _ldr_flip(expected.over_black(), actual.over_black())
    yield from _alpha_errors(expected.alpha, actual.alpha)

    colours = colour_layers(expected.layers)
    for names in [*colours, *((name,) for name in expected.layers if not any(name in three for three in colours))]:
        if all(np.array_equal(expected.layers[name], actual.layers[name]) for name in names):
            continue
        first, second = (np.dstack([picture.layers[name] for name in names]) for picture in (expected, actual))
        if "u" in (first.dtype.kind, second.dtype.kind):  # an id is the same or it is not
            yield (first != second).any(axis=2).astype(np.float32)
            continue
        if len(names) == 1 or np.isinf(first).any() or np.isinf(second).any():
            yield _ldr_flip(*map(_as_rgb, _squeezed(first, second)))
        first, second = (np.nan_to_num(values, posinf=0, neginf=0) for values in (first, second))
        if names[0].endswith(".A"):
            yield from _alpha_errors(first, second)
        else:
            yield from _light_errors(_as_rgb(first), _as_rgb(second))


def _as_rgb(values: NDArray[Any]) -> Floats:
    return np.broadcast_to(np.atleast_3d(values), (*values.shape[:2], 3))


def _alpha_errors(expected: Floats, actual: Floats) -> Iterator[Floats]:
    if not np.array_equal(expected, actual):
        yield _ldr_flip(*(_as_rgb(alpha.clip(0, 1)) for alpha in (expected, actual)))
        if min(expected.min(), actual.min()) < 0 or max(expected.max(), actual.max()) > 1:
            yield from _light_errors(_as_rgb(expected), _as_rgb(actual))


def _light_errors(expected: Floats, actual: Floats) -> Iterator[Floats]:
    """FLIP takes negative light for black, so that part is judged apart, at exposures that suit the whole picture."""
    yield _hdr_flip(expected, actual, expected if (expected > 0).any() else actual)
    if not np.array_equal(np.minimum(expected, 0), np.minimum(actual, 0)):
        yield _hdr_flip(-expected, -actual, np.abs(expected if expected.any() else actual))


def luminance_range(light: Floats) -> tuple[float, float]:
    """The median and the peak of the luminance, both 0 if nothing is lit.

    The median of a mostly black picture is that of its lit pixels.
    """
    luminance = np.maximum(light, 0) @ _LUMINANCE_WEIGHTS
    peak = float(luminance.max())
    if not peak:
        return 0.0, 0.0
    median = float(np.median(luminance)) or float(np.median(luminance[luminance > 0]))
    return max(median, peak * 2.0**-_MAX_RANGE_STOPS), peak


def _ldr_flip(expected: Floats, actual: Floats) -> Floats:
    return _evaluate(expected, actual, "LDR", {})


def _hdr_flip(expected: Floats, actual: Floats, metered: Floats) -> Floats:
    """With FLIP's usual exposures, worked out here: left to itself, the library ends the process on a black picture."""
    median, peak = luminance_range(metered)
    if not peak or np.array_equal(expected, actual):
        return np.zeros(expected.shape[:2], np.float32)
    stops = max(math.log2(peak / median), 0)
    exposures = {
        "startExposure": _LAST_EXPOSURE_STOPS - stops,
        "stopExposure": _LAST_EXPOSURE_STOPS,
        "numExposures": max(2, math.ceil(stops)),
    }
    with np.errstate(over="ignore"):
        first, second = (np.clip(light / np.float32(median), 0, _MAX_OVER_MEDIAN) for light in (expected, actual))
    return _evaluate(first, second, "HDR", exposures)


def _squeezed(expected: Floats, actual: Floats) -> tuple[Floats, Floats]:
    """Squeezes a layer of any unit, infinity included, into 0 to 1 around its typical magnitude."""
    magnitudes = np.abs(expected[np.isfinite(expected) & (expected != 0)])
    typical = max(float(np.median(magnitudes)), 1.0) if magnitudes.size else 1.0
    return np.arctan(expected / typical) / np.pi + 0.5, np.arctan(actual / typical) / np.pi + 0.5


def _evaluate(expected: Floats, actual: Floats, dynamic_range: str, parameters: dict[str, float]) -> Floats:
    try:
        import flip_evaluator
    except ImportError as error:
        raise MachineError(
            f"The pictures differ, and FLIP, which measures by how much, does not load ({error}). Run `pip install "
            "flip-evaluator`; on ARM or Python 3.14 that needs a C++ compiler: `apt-get install g++ python3-dev`."
        ) from None
    pair = (np.ascontiguousarray(values, np.float32) for values in (expected, actual))
    errors: Floats = flip_evaluator.evaluate(*pair, dynamic_range, applyMagma=False, parameters=parameters)[0]
    return errors[..., 0]
