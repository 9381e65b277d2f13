"""What the floor does to the air: it warms and moistens it, and holds the wind back."""

import functools
import math

import numpy as np

from cloudrender.simulation.column import HEAT_CAPACITY_J_PER_KG_K, LATENT_HEAT_J_PER_KG, Column
from cloudrender.simulation.compiled import Field
from cloudrender.simulation.patterns import random_field
from cloudrender.simulation.recipe import Recipe, Source

_PATCH_SLOPE = -2.0
_CALM_M_PER_S = 0.5  # friction fades below this, or it would turn the wind round


class SurfaceFluxes:
    def __init__(self, recipe: Recipe, column: Column) -> None:
        self._recipe, box = recipe, recipe.grid
        shares = np.exp(-np.arange(box.cells[2]) * box.cell[2] / max(recipe.surface.depth, 1e-3))
        shares = shares[shares > 0.02]
        per_kg = shares / shares.sum() / (column.density[: len(shares)] * box.cell[2])
        self._m2_per_kg = per_kg.astype(np.float32)[:, None, None]
        north_m, east_m = np.ix_(*[(np.arange(box.cells[a]) + 0.5 - box.cells[a] / 2) * box.cell[a] for a in (1, 0)])
        self._sources: list[tuple[Source, Field]] = [(recipe.surface, np.ones(box.cells[1::-1], np.float32))]
        for spot in recipe.surface.spots:
            radii = np.hypot(east_m - spot.center[0], north_m - spot.center[1]) / spot.radius
            self._sources.append((spot, np.exp(-(radii**2)).astype(np.float32)))
        self._patches = functools.lru_cache(2)(self._make_patches)

    def apply(self, inside: Field, time_s: float, step_s: float) -> None:
        """`inside` is the five fields without their ghosts."""
        patches = self._patchiness(time_s) * step_s
        heat_j = patches * sum(source.heat.at(time_s) * where for source, where in self._sources)
        latent_j = patches * sum(source.evaporation.at(time_s) * where for source, where in self._sources)
        levels = len(self._m2_per_kg)
        inside[3, :levels] += self._m2_per_kg * (heat_j / HEAT_CAPACITY_J_PER_KG_K)
        inside[4, :levels] += self._m2_per_kg * (latent_j / LATENT_HEAT_J_PER_KG)

        box = self._recipe.grid
        wind = inside[:2, 0] + np.reshape(box.drift, (2, 1, 1))
        slowing = self._recipe.surface.friction**2 * step_s / box.cell[2] / np.maximum(np.hypot(*wind), _CALM_M_PER_S)
        inside[:2, 0] -= wind * np.minimum(slowing, 1)

    def _patchiness(self, time_s: float) -> Field:
        """Of mean 1. In a loop the patterns come round with the air."""
        surface, timing = self._recipe.surface, self._recipe.time
        count = max(round(timing.duration / surface.patch_lifetime), 1)
        lifetime_s = timing.duration / count if timing.loop else surface.patch_lifetime
        index, share = divmod(time_s / lifetime_s, 1)
        now, following = (self._patches((int(index) + ahead) % (count if timing.loop else 2**31)) for ahead in (0, 1))
        turn = share * math.pi / 2
        patches = np.exp(surface.patchiness * (math.cos(turn) * now + math.sin(turn) * following))
        return np.asarray(patches / patches.mean(), np.float32)

    def _make_patches(self, index: int) -> Field:
        box, rng = self._recipe.grid, np.random.default_rng([self._recipe.seed, 1, index])
        return random_field(rng, box.cells[1::-1], box.cell[1::-1], 2 * self._recipe.surface.patch_size, _PATCH_SLOPE)
