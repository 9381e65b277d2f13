"""FLIP error maps (Andersson et al. 2020 and 2021): how plainly each pixel differs, from 0 to 1."""

import math

import flip_evaluator
import numpy as np

from cloudrender.regression.picture import Floats, Picture

_LUMINANCE_WEIGHTS = np.array([0.2126, 0.7152, 0.0722], np.float32)
_LAST_EXPOSURE_STOPS = 1.0833  # takes luminance 1 to 0.85 on FLIP's ACES curve
_MAX_RANGE_STOPS = 30  # each stop costs one pass; the sun stands about 20 above its sky
_MAX_OVER_MEDIAN = 2.0**40  # white at every exposure, and its square still fits a float32


def error_map(expected: Picture, actual: Picture) -> Floats:
    """The largest error, pixel by pixel, among the colour, the alpha and each layer."""
    flip = _hdr_flip if expected.linear else _ldr_flip
    errors = flip(expected.over_black(), actual.over_black())
    planes = [(expected.alpha, actual.alpha)]
    planes += [_layers_as_grey(layer, actual.layers[name]) for name, layer in expected.layers.items()]
    for pair in planes:
        if not np.array_equal(*pair):
            errors = np.maximum(errors, _ldr_flip(*(np.dstack([np.clip(plane, 0, 1)] * 3) for plane in pair)))
    return errors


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


def _hdr_flip(expected: Floats, actual: Floats) -> Floats:
    """With FLIP's usual exposures, worked out here: left to itself, the library ends the process on a black picture."""
    median, peak = luminance_range(expected if (expected > 0).any() else actual)
    if not peak:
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


def _layers_as_grey(expected: Floats, actual: Floats) -> tuple[Floats, Floats]:
    """Squeezes a layer of any unit, infinity included, into 0 to 1 around its typical magnitude."""
    magnitudes = np.abs(expected[np.isfinite(expected) & (expected != 0)])
    typical = max(float(np.median(magnitudes)), 1.0) if magnitudes.size else 1.0
    return np.arctan(expected / typical) / np.pi + 0.5, np.arctan(actual / typical) / np.pi + 0.5


def _evaluate(expected: Floats, actual: Floats, dynamic_range: str, parameters: dict[str, float]) -> Floats:
    pair = (np.ascontiguousarray(values, np.float32) for values in (expected, actual))
    errors: Floats = flip_evaluator.evaluate(*pair, dynamic_range, applyMagma=False, parameters=parameters)[0]
    return errors[..., 0]
