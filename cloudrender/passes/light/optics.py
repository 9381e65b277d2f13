"""A layer's phase function and albedo, in the forms that the solve and the march use."""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.light.phase import Lobes

DIRECTIONS = 12
BEAM_FIT = (0.88, 0.85, 0.24, 0.3)
"""What the diffuse light gains of a beam that is scattered forward, along a face and as the square of the cosine to it;
the share of a level beam that skims off a deck, and the sine within which it does. benchmarks/fit_beam.py fits them."""
_NARROW_ORDER = 12  # of the Legendre moment that keeps only what is turned by less than about 7°
_TABLE_ANGLES, _TABLE_DEPTHS = 192, 40
_FIRST_DEPTH, _LAST_DEPTH = 0.5, 2000.0
_DOUBLINGS = math.log2(1 + _LAST_DEPTH / _FIRST_DEPTH)


@dataclass(frozen=True)
class Optics:
    """Delta-Eddington scaling (Joseph, Wiscombe and Weinman 1976), and the similar medium that scatters evenly."""

    albedo: float
    mean_cosine: float
    peak: float
    """The share of scattered light that counts as going straight on."""
    narrow_peak: float
    """The share that is turned by no more than a few degrees."""

    @classmethod
    def of(cls, lobes: Lobes, albedo: float) -> "Optics":
        _, mean_cosine, second, *_, last = (float(moment) for moment in lobes.moments(_NARROW_ORDER + 1))
        peak = max(0.0, min(second, 0.99 * mean_cosine))
        return cls(albedo, mean_cosine, peak, max(0.0, min(last, peak)))

    @property
    def scaled(self) -> float:
        return 1 - self.albedo * self.peak

    @property
    def core(self) -> float:
        return 1 - self.albedo * self.narrow_peak

    @property
    def scaled_albedo(self) -> float:
        return self.albedo * (1 - self.peak) / self.scaled

    @property
    def scaled_mean_cosine(self) -> float:
        return (self.mean_cosine - self.peak) / (1 - self.peak)

    @property
    def transport(self) -> float:
        return 1 - self.albedo * self.mean_cosine

    @property
    def transport_albedo(self) -> float:
        return max(self.albedo * (1 - self.mean_cosine) / self.transport, 1e-6)  # shaders divide by it

    @property
    def beam_phase_scale(self) -> tuple[float, float]:
        return self.albedo / _FIRST_DEPTH, 1 / _DOUBLINGS

    def directions(self, key_direction: tuple[float, float, float]) -> NDArray[np.float64]:
        """`u_directions` of light/walk.glsl: two Gauss points in each hemisphere, nearly an icosahedron's corners."""
        pairs = np.arange(DIRECTIONS // 2)
        sines = 0.5 + np.where(pairs % 2, -1, 1) / math.sqrt(12)
        azimuths = (pairs + 0.25) * math.tau / len(pairs)
        up = np.stack([np.sqrt(1 - sines**2) * np.cos(azimuths), np.sqrt(1 - sines**2) * np.sin(azimuths), sines], 1)
        directions = np.stack([up, -up], 1).reshape(-1, 3)
        lobe = Lobes(self.scaled_mean_cosine).value(directions @ key_direction)
        return np.column_stack([directions, lobe / lobe.mean() * self.scaled_albedo * self.scaled / self.transport])


@functools.lru_cache(8)
def beam_phase_table(lobes: Lobes, exact_peak: float | None = None) -> NDArray[np.float64]:
    """[depth, angle]: what the scaled beam sends toward the camera, per steradian and unit of scaled opacity.

    Along a path of optical depth t from sun to camera, the small-angle solution has Legendre moments
    exp(-t (1 - moment)). Taking out the scaled attenuation, and the unscattered light, leaves the moments below. At
    t = 0 they are those of the true phase function; deeper, the peak widens and fades into Eddington's lobe.
    `exact_peak` replaces Eddington's, beside a diffuse field that is exact.
    """
    peak = Optics.of(lobes, 1).peak if exact_peak is None else exact_peak
    moments = lobes.moments(lobes.telling_moments)
    depths = np.maximum(_FIRST_DEPTH * (2 ** np.linspace(0, _DOUBLINGS, _TABLE_DEPTHS) - 1), 1e-6)[:, None]
    cosines = 1 - 2 * np.linspace(0, 1, _TABLE_ANGLES) ** 4
    in_peak = moments.clip(0, peak)
    unspread = np.exp(-peak * depths)
    spread = moments - in_peak + (np.exp(depths * (in_peak - peak)) - unspread) / depths
    # The series is summed without the single scattering, whose closed form has no ringing.
    series = (spread - unspread * moments) * (2 * np.arange(len(moments)) + 1) / (4 * math.pi)
    summed = series @ np.polynomial.legendre.legvander(cosines, len(moments) - 1).T
    return np.asarray((summed + unspread * lobes.value(cosines)) / (1 - peak))
