"""Radiative transfer in a level, uniform slab, by discrete ordinates (Stamnes and others 1988) with delta-M scaling.

Depths run down from the top, and a positive cosine points down, the way that the light goes.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.light.phase import Lobes

TABLE_SIZE = (32, 48, 64)  # azimuths, zenith angles, depths
SKIN_DEPTH = 0.05  # the table's depths are evenly spaced within this of either face, and spread out beyond
_STREAMS = 32
_HALF = _STREAMS // 2
_WHITEST = 1 - 1e-9  # without any absorption two of the solutions coincide

_nodes, _node_weights = np.polynomial.legendre.leggauss(_HALF)
_COSINES = np.concatenate([1 + _nodes, -1 - _nodes]) / 2
_WEIGHTS = np.tile(_node_weights, 2) / 2


@dataclass(frozen=True)
class SlabLight:
    """For three sources: a beam of unit illuminance, unit radiance from above, and unit radiance from below."""

    scattered: NDArray[np.float64]
    """[depth, zenith angle, azimuth, source]: the diffuse radiance, averaged with the phase function as weight."""
    from_base: NDArray[np.float64]
    """[source]: the mean diffuse radiance that leaves."""
    from_top: NDArray[np.float64]


def unresolved_peak(lobes: Lobes) -> float:
    """The share of scattered light that is too nearly straight on for the streams."""
    return max(float(lobes.moments(_STREAMS + 2)[-2:].min()), 0.0)


@functools.lru_cache(8)
def solve_slab(lobes: Lobes, albedo: float, depth: float, sun_cosine: float) -> SlabLight:
    """`albedo` and `depth` are those that are left once the unresolved peak counts as unscattered."""
    rates, shapes = _free_solutions(lobes, albedo)
    beam = _redistribution(lobes, _COSINES, np.array([sun_cosine])) * min(albedo, _WHITEST) / math.tau
    beam[1:] *= 2  # each later term of the azimuth's cosine series stands for two
    driven = shapes @ (np.linalg.solve(shapes, beam / _COSINES[:, None]) / (-1 / sun_cosine - rates[..., None]))

    ratios = (1 + depth / SKIN_DEPTH) ** np.linspace(-1, 1, TABLE_SIZE[2])
    depths = ((ratios * (SKIN_DEPTH + depth) - SKIN_DEPTH) / (1 + ratios)).clip(0, depth)[:, None, None]
    # Each solution is measured from the face where it is greatest, so that none overflows.
    fading = np.exp(rates * (depths - depth * (rates.real > 0)))
    at_entry = np.concatenate([shapes[:, :_HALF] * fading[0, :, None], shapes[:, _HALF:] * fading[-1, :, None]], 1)
    entering = np.zeros((_STREAMS, _STREAMS, 3), driven.dtype)
    entering[..., 0] = -driven[..., 0] * np.repeat([1, math.exp(-depth / sun_cosine)], _HALF)
    entering[0, :_HALF, 1] = entering[0, _HALF:, 2] = 1
    radiance = (
        shapes @ (fading[..., None] * np.linalg.solve(at_entry, entering))
    ).real  # [depth, term, stream, source]
    radiance[..., 0] += driven[..., 0].real * np.exp(-depths / sun_cosine)

    terms = (_redistribution(lobes, np.cos(np.linspace(0, math.pi, TABLE_SIZE[1])), _COSINES) * _WEIGHTS) @ radiance
    series = np.cos(np.outer(np.linspace(0, math.pi, TABLE_SIZE[0]), np.arange(_STREAMS)))
    flux_weights = 2 * (_WEIGHTS * _COSINES)[:_HALF]
    return SlabLight(
        series @ terms.swapaxes(1, 2), flux_weights @ radiance[-1, 0, :_HALF], flux_weights @ radiance[0, 0, _HALF:]
    )


@functools.lru_cache(8)
def _free_solutions(lobes: Lobes, albedo: float) -> tuple[NDArray[np.complex128], NDArray[np.complex128]]:
    """For each azimuth term, the radiances that keep their shape with depth, and the rates at which they grow."""
    gains = min(albedo, _WHITEST) * _redistribution(lobes, _COSINES, _COSINES) * _WEIGHTS
    rates, shapes = np.linalg.eig((gains - np.eye(_STREAMS)) / _COSINES[:, None])
    return np.asarray(rates), np.asarray(shapes)


def _redistribution(lobes: Lobes, to: NDArray[np.float64], source: NDArray[np.float64]) -> NDArray[np.float64]:
    """[azimuth term, to, source]: the phase function between cosines, per unit of cosine."""
    peak = unresolved_peak(lobes)
    strengths = (lobes.moments(_STREAMS) - peak) / (1 - peak) * (np.arange(_STREAMS) + 0.5)
    return np.asarray((_harmonics(to).swapaxes(1, 2) * strengths) @ _harmonics(source))


def _harmonics(cosines: NDArray[np.float64]) -> NDArray[np.float64]:
    """[order, degree, cosine]: the associated Legendre functions, times the root of (l - m)! / (l + m)!."""
    values = np.zeros((_STREAMS, _STREAMS, len(cosines)))
    values[0, 0] = 1
    for degree in range(1, _STREAMS):
        orders = np.arange(degree)[:, None]
        last, before = values[:degree, degree - 1], values[:degree, degree - 2]
        raised = (2 * degree - 1) * cosines * last - np.sqrt((degree - 1) ** 2 - orders**2) * before
        values[:degree, degree] = raised / np.sqrt(degree**2 - orders**2)
        values[degree, degree] = last[-1] * np.sqrt((1 - 0.5 / degree) * (1 - cosines**2))
    return values
