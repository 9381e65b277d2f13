"""What acts on whole levels or columns: the weather outside the box, radiation, and what falls out of the cloud."""

import math

import numpy as np

from cloudrender.simulation.column import HEAT_CAPACITY_J_PER_KG_K, LATENT_K, Column, Levels, frozen_share, profile
from cloudrender.simulation.compiled import Field
from cloudrender.simulation.recipe import Recipe

_DAY_S = 86_400
_SPONGE_S = 60  # in which waves die at the lid
_ABSORPTION_M2_PER_KG = 85  # of cloud water, for heat radiation (Stevens et al. 2005)
_RAIN_OUT_S = 300


def resting_profiles(recipe: Recipe, column: Column) -> Levels:
    """[field, level]: the sounding, as the five fields hold it."""
    wind = [profile(recipe.air.wind, column.heights_m, axis) - recipe.grid.drift[axis] for axis in (0, 1)]
    return np.stack([*wind, np.zeros_like(column.water), column.heat_k, column.water])


class Forcings:
    def __init__(self, recipe: Recipe, column: Column) -> None:
        self._recipe, self._column = recipe, column
        box, forcing, heights_m = recipe.grid, recipe.forcing, column.heights_m
        self._resting = resting_profiles(recipe, column)
        self._steady = np.zeros_like(self._resting)
        self._steady[3] = profile(forcing.heating, heights_m) / _DAY_S
        self._steady[4] = profile(forcing.moistening, heights_m) / _DAY_S / 1000
        self._sinking_m_per_s = profile(forcing.subsidence, heights_m)
        geostrophic = forcing.geostrophic_wind or recipe.air.wind
        self._geostrophic = np.stack([profile(geostrophic, heights_m, axis) - box.drift[axis] for axis in (0, 1)])
        lid_m = box.floor + box.cells[2] * box.cell[2]
        self._sponge_per_s = np.square(np.clip(1 - (lid_m - heights_m) / max(box.sponge, 1e-3), 0, 1)) / _SPONGE_S
        self._kg_per_m2 = (column.density * box.cell[2]).astype(np.float32)[:, None, None]

    def apply(self, inside: Field, excess: Field, step_s: float) -> None:
        """`inside` is the five fields without their ghosts."""
        means = inside[:, :, ::2].mean(3).mean(2, dtype=np.float64)
        damped = np.flatnonzero(self._sponge_per_s)
        for level in damped:  # toward the mean, so that it adds and takes no water
            waves = inside[:, level] - inside[:, level].mean((1, 2), np.float64, keepdims=True).astype(np.float32)
            inside[:, level] -= waves * -math.expm1(-step_s * self._sponge_per_s[level])
        for field, change in zip(inside, self._mean_changes(means, step_s), strict=True):
            if change.any():
                field += change.astype(np.float32)[:, None, None]
        self._radiate(inside[3], excess, step_s)
        self._precipitate(inside, excess, step_s)

    def _mean_changes(self, means: Levels, step_s: float) -> Levels:
        forcing = self._recipe.forcing
        rates = self._steady + self._sinking_m_per_s * np.gradient(means, self._recipe.grid.cell[2], axis=1)
        rates[0] += forcing.coriolis * (means[1] - self._geostrophic[1])
        rates[1] -= forcing.coriolis * (means[0] - self._geostrophic[0])
        if forcing.hold:
            rates += (self._resting - means) / max(forcing.hold, step_s)
        rates[2] = 0
        return np.asarray(rates * step_s)

    def _radiate(self, heat_k: Field, excess: Field, step_s: float) -> None:
        forcing = self._recipe.forcing
        if not forcing.top_cooling and not forcing.base_warming:
            return
        passed = np.exp(np.maximum(excess, 0) * (-_ABSORPTION_M2_PER_KG * self._kg_per_m2))
        k_per_w_m2 = step_s / (HEAT_CAPACITY_J_PER_KG_K * self._kg_per_m2)
        levels = range(len(passed))
        for flux_w_m2, order in ((-forcing.top_cooling, levels[::-1]), (forcing.base_warming, levels)):
            arriving = np.full(passed.shape[1:], flux_w_m2, np.float32)
            for level in order:
                leaving = arriving * passed[level]
                heat_k[level] += (arriving - leaving) * k_per_w_m2[level]
                arriving = leaving

    def _precipitate(self, inside: Field, excess: Field, step_s: float) -> None:
        """Water that leaves a cell leaves its latent heat behind."""
        falling = self._recipe.precipitation
        if falling.rain_above is None and not falling.ice_fall:
            return
        cells_fallen = frozen_share(self._column.temperature_k) * falling.ice_fall * step_s / self._recipe.grid.cell[2]
        most = (falling.rain_above or math.inf) / 1000
        for level, plane in enumerate(excess):
            sunk = np.maximum(plane, 0) * np.float32(min(cells_fallen[level], 0.5) if level else 0)
            gone = sunk + np.maximum(plane - most, 0) * min(step_s / _RAIN_OUT_S, 0.5)
            inside[4, level] -= gone
            inside[3, level] += LATENT_K * gone
            if level and cells_fallen[level]:
                sunk *= self._kg_per_m2[level] / self._kg_per_m2[level - 1]
                inside[4, level - 1] += sunk
                inside[3, level - 1] -= LATENT_K * sunk
