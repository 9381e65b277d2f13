"""The figures by which two pictures of one size and kind differ."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from cloudrender.regression.flip import error_map
from cloudrender.regression.picture import Floats, Picture, colour_layers

WINDOW_PIXELS = 8


@dataclass(frozen=True)
class Metrics:
    mean_flip: float = 0.0
    local_flip: float = 0.0
    """The mean FLIP of the worst window, which a small fault raises however large the picture is."""
    worst_window: tuple[int, int, int, int] | None = None
    """Left, top, width and height in pixels."""
    psnr_db: float | None = None
    """None where colour and alpha are identical."""
    max_difference: float = 0.0
    """Of any finite value, in any channel: 1 is full scale, or one unit of linear light."""
    differing_pixels: int = 0


def measure(expected: Picture, actual: Picture) -> tuple[Metrics, Floats]:
    """The figures and the FLIP error map."""
    if expected.equals(actual):
        return Metrics(), np.zeros(expected.alpha.shape, np.float32)

    errors = error_map(expected, actual)
    local, window = _worst_window(errors)
    colours = _colours(expected)
    differences = np.subtract(colours, _colours(actual), dtype=np.float64)
    if not (expected.opaque and actual.opaque):
        differences = np.dstack([differences, expected.alpha - actual.alpha])
    differing = differences.any(axis=2)
    largest = float(max(differences.max(), -differences.min()))
    for name, layer in expected.layers.items():
        other = actual.layers[name]
        differing |= (changed := layer != other)
        steps = np.abs(np.subtract(layer[changed], other[changed], dtype=np.float64))
        largest = float(steps.max(initial=largest, where=np.isfinite(steps)))

    mean_square = float(np.vdot(differences, differences)) / differences.size
    peak = (float(np.abs(colours).max()) or 1.0) if expected.linear else 1.0
    metrics = Metrics(
        mean_flip=float(errors.mean(dtype=np.float64)),
        local_flip=local,
        worst_window=window,
        psnr_db=10 * math.log10(peak**2 / mean_square) if mean_square else None,
        max_difference=largest,
        differing_pixels=int(differing.sum()),
    )
    return metrics, errors


def _colours(picture: Picture) -> Floats:
    layers = [picture.layers[name] for names in colour_layers(picture.layers) for name in names]
    return np.nan_to_num(np.dstack([picture.colour, *layers]), posinf=0, neginf=0) if layers else picture.colour


def _worst_window(errors: Floats) -> tuple[float, tuple[int, int, int, int]]:
    """Windows slide pixel by pixel, so a fault cannot hide by straddling tiles."""
    height, width = (min(WINDOW_PIXELS, length) for length in errors.shape)
    means = sliding_window_view(errors, height, axis=0).mean(axis=-1)
    means = sliding_window_view(means, width, axis=1).mean(axis=-1)
    top, left = divmod(int(means.argmax()), means.shape[1])
    return float(means[top, left]), (left, top, width, height)
