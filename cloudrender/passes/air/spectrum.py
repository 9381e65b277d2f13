"""The air's optical properties at four wavelengths, and the way from those to Rec.709.

Three wavelengths turn twilight purple, because Rec.709's red lies on the peak of ozone's absorption.
"""

import functools
import itertools

import numpy as np
from numpy.typing import NDArray

Spectrum = NDArray[np.float64]

WAVELENGTHS_NM = np.array([445.0, 510.0, 570.0, 630.0])
FINE_NM = np.arange(390.0, 740.0, 5.0)
LUMINANCE_WEIGHTS = np.array([0.2126, 0.7152, 0.0722])
NEUTRAL_K = 6500.0
AIR_SCALE_HEIGHT_M = 8000.0
_OZONE_PER_M2 = 320 * 2.687e20  # 320 Dobson units
_SUN_K = 5800.0
_REC709_FROM_XYZ = np.array([[3.2406, -1.5372, -0.4986], [-0.9689, 1.8758, 0.0415], [0.0557, -0.2040, 1.0570]])


def rayleigh_depth(nm: Spectrum) -> Spectrum:
    """Vertical, from sea level."""
    return 0.0973 * (nm / 550) ** -4.06


def ozone_depth(nm: Spectrum) -> Spectrum:
    """Vertical. The Chappuis band as one smooth hump."""
    return _OZONE_PER_M2 * 4.7e-25 * _hump(nm, 595, 57, 51)


def angstrom(nm: Spectrum, exponent: float) -> Spectrum:
    """Aerosol extinction against that at 550 nm."""
    return (nm / 550) ** -exponent


def rec709_weights(nm: Spectrum) -> Spectrum:
    """[wavelength, RGB] that sum a finely sampled share of sunlight to a colour. All of it gives white."""
    # The fit to the CIE 1931 observer by Wyman, Sloan and Shirley.
    x = 1.056 * _hump(nm, 599.8, 37.9, 31.0) + 0.362 * _hump(nm, 442, 16.0, 26.7) - 0.065 * _hump(nm, 501.1, 20.4, 26.2)
    y = 0.821 * _hump(nm, 568.8, 46.9, 40.5) + 0.286 * _hump(nm, 530.9, 16.3, 31.1)
    z = 1.217 * _hump(nm, 437.0, 11.8, 36.0) + 0.681 * _hump(nm, 459.0, 26.0, 13.8)
    weights = (_REC709_FROM_XYZ @ (np.stack([x, y, z]) * _planck(nm, _SUN_K))).T
    return np.asarray(weights / weights.sum(0))


def light_through_air(nm: Spectrum, air_masses: float, ozone_masses: float, scattering_exponent: float) -> Spectrum:
    """The share of sunlight left after a slant path and one scattering."""
    depth = air_masses * rayleigh_depth(nm) + ozone_masses * ozone_depth(nm)
    return np.exp(-depth) * angstrom(nm, scattering_exponent)


@functools.cache
def rec709_from_samples() -> Spectrum:
    """[wavelength, RGB] for `WAVELENGTHS_NM`: a least-squares fit over the spectra that skies have."""
    paths = list(itertools.product((0, 1, 3, 8, 16, 30), (0, 4, 12, 30), (0, 2, 4)))
    colours = np.array([light_through_air(FINE_NM, *path) for path in paths]) @ rec709_weights(FINE_NM)
    samples = np.array([light_through_air(WAVELENGTHS_NM, *path) for path in paths])
    size = colours.max(1, keepdims=True)
    fit = np.linalg.lstsq(samples / size, colours / size, rcond=None)[0].round(4)  # the same with every BLAS
    return np.asarray(fit / fit.sum(0))


def blackbody_colour(kelvin: float) -> Spectrum:
    """Rec.709 of luminance 1; white at `NEUTRAL_K`."""
    colour = _planck(FINE_NM, kelvin) / _planck(FINE_NM, NEUTRAL_K) @ rec709_weights(FINE_NM)
    return np.asarray(colour / (colour @ LUMINANCE_WEIGHTS))


def _planck(nm: Spectrum, kelvin: float) -> Spectrum:
    return nm**-5 / np.expm1(1.4388e7 / (nm * kelvin))


def _hump(nm: Spectrum, peak_nm: float, below_nm: float, above_nm: float) -> Spectrum:
    return np.exp(-0.5 * ((nm - peak_nm) / np.where(nm < peak_nm, below_nm, above_nm)) ** 2)
