"""From the units of a cloud model to extinction."""

import numpy as np
from numpy.typing import NDArray

from cloudrender.formats.layout import Units

_WATER_KG_M3 = 1000
_TROPOPAUSE_M = 11_000


def extinction_per_unit(units: Units, altitudes_m: NDArray[np.floating], radius_um: float) -> NDArray[np.float32]:
    """Per metre. Drops far larger than the wavelength block twice their cross-section, which gives 3 LWC / (2 ρ r)."""
    per_kg_m3 = 3 / (2 * _WATER_KG_M3 * radius_um * 1e-6)
    per_kg_kg = per_kg_m3 * _standard_air_kg_m3(altitudes_m)
    factors = {
        "1/m": 1,
        "1/km": 1e-3,
        "kg/m3": per_kg_m3,
        "g/m3": per_kg_m3 / 1000,
        "kg/kg": per_kg_kg,
        "g/kg": per_kg_kg / 1000,
    }
    return np.full(len(altitudes_m), factors[units], np.float32)


def _standard_air_kg_m3(altitudes_m: NDArray[np.floating]) -> NDArray[np.floating]:
    below_m = altitudes_m.clip(-1000, _TROPOPAUSE_M)
    above_m = (altitudes_m - _TROPOPAUSE_M).clip(0)
    return np.asarray(1.225 * (1 - below_m / 44_331) ** 4.2559 * np.exp(-above_m / 6341.6))
