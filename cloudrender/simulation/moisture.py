"""Condenses what the air cannot hold, and finds how light that leaves it."""

import numpy as np

from cloudrender.simulation.column import GRAVITY_M_PER_S2, LATENT_K, VAPOUR_LIGHTNESS, Column, saturation
from cloudrender.simulation.compiled import GHOSTS, Field, parallel, shared_range

_F = np.float32


class Moisture:
    def __init__(self, column: Column, shape: tuple[int, int, int]) -> None:
        saturated = saturation(column.temperature_k, column.pressure_pa)
        warmer, colder = (saturation(column.temperature_k + change_k, column.pressure_pa) for change_k in (1, -1))
        growth_per_k = np.log(warmer / colder) / 2
        lift = GRAVITY_M_PER_S2 / column.temperature_k
        self._levels = np.stack([column.heat_k, column.water, saturated, growth_per_k, lift], 1).astype(_F)
        self.excess: Field = np.empty(shape, _F)
        """Water beyond saturation, in kg/kg: the cloud where it is positive."""
        self._buoyancy: Field = np.empty(shape, _F)

    def condense(self, heat_k: Field, water: Field) -> None:
        _condense(self.excess, self._buoyancy, heat_k, water, self._levels)

    def lift(self, upward: Field, step_s: float) -> None:
        """Adds the buoyancy of the air that was last condensed."""
        _lift(upward, self._buoyancy, _F(step_s / 2))


@parallel
def _condense(excess: Field, buoyancy: Field, heat_k: Field, water: Field, levels: Field) -> None:
    """Newton's method on the temperature, with saturation as a series about the resting air's."""
    count = excess.shape[2]
    for level in shared_range(excess.shape[0]):
        k = int(level) + GHOSTS
        resting_k, resting_water, saturated = levels[level, 0], levels[level, 1], levels[level, 2]
        growth_per_k, lift = levels[level, 3], levels[level, 4]
        for j in range(excess.shape[1]):
            heats, waters = heat_k[k, j + GHOSTS, GHOSTS:], water[k, j + GHOSTS, GHOSTS:]
            excesses, buoyancies = excess[level, j], buoyancy[level, j]
            for i in range(count):
                dry_k, total = heats[i] - resting_k, waters[i]
                warmth_k = _F(0)
                for _ in range(3):
                    x = _F(0.5) * growth_per_k * warmth_k
                    root = _F(1) + x * (_F(1) + x * (_F(0.5) + x * _F(1 / 6)))
                    held = saturated * root * root
                    missing_k = dry_k + _F(LATENT_K) * (total - held) - warmth_k
                    warmth_k += missing_k / (_F(1) + _F(LATENT_K) * growth_per_k * held)
                beyond = (warmth_k - dry_k) * _F(1 / LATENT_K)
                cloud = max(beyond, _F(0))
                lightness = _F(VAPOUR_LIGHTNESS) * (total - cloud - resting_water) - cloud
                excesses[i] = beyond
                buoyancies[i] = lift * (dry_k + _F(LATENT_K) * cloud) + _F(GRAVITY_M_PER_S2) * lightness


@parallel
def _lift(upward: Field, buoyancy: Field, half_step_s: np.float32) -> None:
    for level in shared_range(buoyancy.shape[0] - 1):
        k = int(level) + 1
        for j in range(buoyancy.shape[1]):
            line, below, above = upward[k + GHOSTS, j + GHOSTS, GHOSTS:], buoyancy[k - 1, j], buoyancy[k, j]
            for i in range(len(below)):
                line[i] += half_step_s * (below[i] + above[i])
