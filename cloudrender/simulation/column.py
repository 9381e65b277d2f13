"""The resting atmosphere about which the air is simulated, level by level."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self

import numpy as np
from numpy.typing import NDArray

from cloudrender.simulation.recipe import Box, Sounding

Levels = NDArray[np.float64]

GRAVITY_M_PER_S2 = 9.81
DRY_GAS_J_PER_KG_K = 287.04
HEAT_CAPACITY_J_PER_KG_K = 1005.0
LATENT_HEAT_J_PER_KG = 2.5e6
VAPOUR_LIGHTNESS = 0.608
"""How much lighter vapour is than dry air, as a share of its own weight."""
LAPSE_K_PER_M = GRAVITY_M_PER_S2 / HEAT_CAPACITY_J_PER_KG_K
LATENT_K = LATENT_HEAT_J_PER_KG / HEAT_CAPACITY_J_PER_KG_K

_KAPPA = DRY_GAS_J_PER_KG_K / HEAT_CAPACITY_J_PER_KG_K
_STANDARD_PA = 1e5
_FREEZING_K = (238.0, 258.0)  # cloud is all ice below the first, and all water above the second


def profile(values: Mapping[float, Any], heights_m: Levels, part: int | None = None) -> Levels:
    """A recipe's profile at these heights; `part` picks one component of a wind."""
    keys = sorted(values)
    numbers = [values[key] if part is None else values[key][part] for key in keys]
    return np.asarray(np.interp(heights_m, keys, numbers)) if keys else np.zeros_like(heights_m)


def frozen_share(temperature_k: Levels) -> Levels:
    return np.asarray(np.interp(temperature_k, _FREEZING_K, (1, 0)))


def saturation(temperature_k: Levels, pressure_pa: Levels) -> Levels:
    """In kg/kg, by Magnus's formulas over water and over ice."""
    celsius = np.maximum(temperature_k, 150) - 273.15
    over_water_pa = 611.2 * np.exp(17.67 * celsius / (celsius + 243.5))
    over_ice_pa = 611.2 * np.exp(22.46 * celsius / (celsius + 272.62))
    vapour_pa = np.minimum(over_water_pa + frozen_share(temperature_k) * (over_ice_pa - over_water_pa), pressure_pa / 2)
    return np.asarray(0.622 * vapour_pa / (pressure_pa - 0.378 * vapour_pa))


@dataclass(frozen=True)
class Column:
    """At the middles of the cells, from the floor up."""

    heights_m: Levels
    pressure_pa: Levels
    temperature_k: Levels
    """That the air would have with its cloud evaporated."""
    water: Levels
    """In kg/kg."""
    density: Levels
    face_density: Levels
    """On the faces below, between and above the cells."""

    @classmethod
    def of(cls, box: Box, air: Sounding) -> Self:
        heights_m = box.floor + (np.arange(box.cells[2]) + 0.5) * box.cell[2]
        fine_m = np.linspace(0, heights_m[-1] + box.cell[2], 4000)
        theta_k, water = profile(air.temperature, fine_m), np.zeros_like(fine_m)
        for _ in range(3):  # moisture lightens the air, and the pressure sets the moisture
            virtual_k = theta_k * (1 + VAPOUR_LIGHTNESS * water)
            fall = LAPSE_K_PER_M / virtual_k * fine_m[1]
            exner = np.maximum((100 * air.pressure / _STANDARD_PA) ** _KAPPA - np.cumsum(fall) + fall, 0.05)
            pressure_pa = _STANDARD_PA * exner ** (1 / _KAPPA)
            water = np.minimum(
                profile(air.water, fine_m) / 1000 if air.water else np.inf,
                profile(air.humidity, fine_m) * saturation(theta_k * exner, pressure_pa) if air.humidity else np.inf,
            )
        density = pressure_pa / (DRY_GAS_J_PER_KG_K * virtual_k * exner)
        faces_m = box.floor + np.arange(box.cells[2] + 1.0) * box.cell[2]
        middles = [np.interp(heights_m, fine_m, fine) for fine in (pressure_pa, theta_k * exner, water, density)]
        return cls(heights_m, middles[0], middles[1], middles[2], middles[3], np.interp(faces_m, fine_m, density))

    @property
    def heat_k(self) -> Levels:
        """Liquid-water static energy over the heat capacity, which rising air keeps. It is counted from the floor's."""
        heat_k = self.temperature_k + LAPSE_K_PER_M * self.heights_m
        return np.asarray(heat_k - heat_k[0])
