"""Tabulates a phase function for shaders/path/phase.glsl, split into a wide part and a forward peak.

A droplet's peak is ten thousand times its mean, so a walk that happens to face the sun would leave a firefly. Light
in the peak barely turns, and counts as unscattered. It matters only to the glow round the sun, which the camera's
flight draws from the peak convolved with itself once for each time that the light was scattered into it.
"""

import functools
import math
from dataclasses import dataclass

import numpy as np
from numpy.polynomial.legendre import legvander
from numpy.typing import NDArray

from cloudrender.passes.light.phase import Lobes

ANGLES = 4096
ROWS = 16
"""The peak is tabulated for one scattering fewer than this; light that met more is too faint to tell."""

_PEAK_RAD = math.radians(6)
_SHARP_RATIO = 5.0  # a lobe that falls by less over that angle has no peak: Henyey-Greenstein up to g = 0.92
_GLOW_RAD = math.radians(40)
_SUN_SIGMA_RAD = math.radians(0.133)  # of a Gaussian with the spread of the sun's disc
_MOST_BLUNT_COSINE = 1 / 3  # beyond it, a linear phase function turns negative
_MOMENTS = 2400  # the sun's blur leaves nothing of higher ones


@dataclass(frozen=True)
class PhaseTable:
    peak_share: float
    values: NDArray[np.float64]
    """[row, angle, (wide, peak)], per steradian and per wide scattering."""
    turns: NDArray[np.float64]
    """One minus the cosine, at even steps of the wide part's cumulative distribution."""

    @property
    def blunt_cosine(self) -> float:
        """The mean cosine of the linear phase function with which a thinner medium has the same second moment."""
        first, second = float(self.turns.mean()), float(np.mean(1.5 * self.turns * (2 - self.turns)))
        return min(max(1 - first / second, 0), _MOST_BLUNT_COSINE)

    @property
    def forward_share(self) -> float:
        """If so much goes straight on and the rest bluntly, light spreads as far (van de Hulst's similarity)."""
        return 1 - (1 - self.peak_share) * min(float(self.turns.mean()) / (1 - self.blunt_cosine), 1)


@functools.lru_cache(maxsize=16)
def phase_table(lobes: Lobes) -> PhaseTable:
    summit, shoulder = lobes.value(np.cos([0, _PEAK_RAD]))
    has_peak = summit > _SHARP_RATIO * shoulder

    def wide(angles_rad: NDArray[np.float64]) -> NDArray[np.float64]:
        return lobes.value(np.cos(np.maximum(angles_rad, _PEAK_RAD if has_peak else 0)))

    edges_rad = np.linspace(0, math.pi, 16 * ANGLES + 1)
    shares = np.append(0, np.cumsum(wide(_middles(edges_rad)) * _solid_angles(edges_rad)))
    turns = np.interp(np.linspace(0, shares[-1], ANGLES), shares, 1 - np.cos(edges_rad))

    along = np.linspace(0, 1, ANGLES)
    angles_rad = 2 * np.arctan2(along, 1 - along)
    values = np.zeros((ROWS, ANGLES, 2))
    values[..., 0] = wide(angles_rad)
    peak_share = float(1 - shares[-1]) if has_peak else 0.0
    if has_peak:
        near = angles_rad < _GLOW_RAD
        values[1:, near, 1] = peak_share * _convolved_peaks(lobes, shoulder, angles_rad[near])
    return PhaseTable(peak_share, values / shares[-1], turns)


def _convolved_peaks(lobes: Lobes, shoulder: float, angles_rad: NDArray[np.float64]) -> NDArray[np.float64]:
    """[scatterings - 1, angle], each of unit integral. Convolving on the sphere multiplies Legendre moments."""
    edges_rad = _PEAK_RAD * np.linspace(0, 1, 513) ** 1.5
    cosines = np.cos(_middles(edges_rad))
    shares = np.maximum(lobes.value(cosines) - shoulder, 0) * _solid_angles(edges_rad)
    moments = shares @ legvander(cosines, _MOMENTS) / shares.sum()
    orders = np.arange(_MOMENTS + 1)
    weights = (2 * orders + 1) / (4 * math.pi) * np.exp(-0.5 * orders * (orders + 1) * _SUN_SIGMA_RAD**2)
    series = weights * moments ** np.arange(1, ROWS)[:, None]
    peaks: NDArray[np.float64] = series @ legvander(np.cos(angles_rad), _MOMENTS).T
    return np.maximum(peaks, 0)


def _middles(edges: NDArray[np.float64]) -> NDArray[np.float64]:
    return (edges[1:] + edges[:-1]) / 2


def _solid_angles(edges_rad: NDArray[np.float64]) -> NDArray[np.float64]:
    return -2 * math.pi * np.diff(np.cos(edges_rad))
