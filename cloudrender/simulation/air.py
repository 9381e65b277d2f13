"""The simulated air, and its step in time: anelastic flow that carries heat and total water."""

import numpy as np

from cloudrender.errors import InputError
from cloudrender.simulation.advection import advect, fill_ghosts
from cloudrender.simulation.column import Column
from cloudrender.simulation.compiled import GHOSTS, INSIDE, Field, parallel, shared_range
from cloudrender.simulation.forcing import Forcings, resting_profiles
from cloudrender.simulation.moisture import Moisture
from cloudrender.simulation.patterns import random_field
from cloudrender.simulation.pressure import Pressure
from cloudrender.simulation.recipe import Recipe
from cloudrender.simulation.surface import SurfaceFluxes

_COURANT = 1.35  # three Runge-Kutta stages with fifth-order fluxes are stable to 1.43
_LONGEST_STEP_S = 10.0  # resolves the fastest buoyancy waves
_FASTEST_M_PER_S = 400.0
_EDDY_CELLS = 24
_KOLMOGOROV_SLOPE = -11 / 6


class Air:
    def __init__(self, recipe: Recipe) -> None:
        self.recipe, box = recipe, recipe.grid
        self.column = column = Column.of(box, recipe.air)
        shape = box.cells[2], box.cells[1], box.cells[0]
        self.fields, *self._stages = (np.zeros((5, *np.add(shape, 2 * GHOSTS)), np.float32) for _ in range(3))
        """Velocity east, north and up, each on the cells' lower faces; heat in K; total water in kg/kg."""
        self.time_s = 0.0
        self.pressure = Pressure(box, column)
        self._moisture = Moisture(column, shape)
        self._surface, self._forcings = SurfaceFluxes(recipe, column), Forcings(recipe, column)
        middles, faces = column.density, column.face_density
        weights = [
            (faces[:-1] / middles, faces[1:] / middles),
            (np.append(middles[0], middles[:-1]) / faces[:-1], middles / faces[:-1]),
        ]
        self._rates_per_m = [
            np.stack([middles * 0 + 1, middles * 0 + 1, below, above], 1) / 2 / (*box.cell, box.cell[2])
            for below, above in weights
        ]
        """For the cells, and for the upward velocity's, which lie half a level lower."""
        self._start()

    @property
    def inside(self) -> Field:
        """The fields without their ghosts. Call `settle` after changing them."""
        return self.fields[:, *INSIDE]

    def excess(self) -> Field:
        """Water beyond saturation in kg/kg, [z, y, x]: the cloud where it is positive."""
        self._moisture.condense(self.fields[3], self.fields[4])
        return self._moisture.excess

    def centred_velocity(self) -> Field:
        """[z, y, x, component], at the cells' middles."""
        ahead = slice(GHOSTS + 1, 1 - GHOSTS)
        parts = [
            self.inside[axis] + self.fields[axis][tuple(ahead if 2 - a == axis else INSIDE[a] for a in range(3))]
            for axis in range(3)
        ]
        return np.asarray(np.stack(parts, -1) / 2, np.float32)

    def settle(self) -> None:
        self._settle(self.fields)

    def advance_to(self, time_s: float) -> None:
        while (left_s := time_s - self.time_s) > 1e-6:
            self._step(left_s / np.ceil(left_s / self._stable_step_s()))
        self.time_s = time_s

    def _step(self, step_s: float) -> None:
        now = self.fields
        for stage, share in enumerate((1 / 3, 1 / 2, 1)):
            out = self._stages[stage % 2]
            for index in range(5):
                rates = (self._rates_per_m[index == 2] * share * step_s).astype(np.float32)
                advect(out[index], self.fields[index], now[index], now[:3], index if index < 3 else -1, rates)
            self._moisture.condense(now[3], now[4])
            self._moisture.lift(out[2], share * step_s)
            if share == 1:
                self._surface.apply(out[:, *INSIDE], self.time_s + step_s / 2, step_s)
                self._forcings.apply(out[:, *INSIDE], self._moisture.excess, step_s)
            self._settle(out)
            now = out
        self.fields, self._stages[0] = now, self.fields
        self.time_s += step_s

    def _settle(self, fields: Field) -> None:
        self.pressure.project(fields[:3])
        fill_ghosts(fields[3])
        fill_ghosts(fields[4])

    def _stable_step_s(self) -> float:
        cell_m = self.recipe.grid.cell
        cells_per_s = float(_fastest(self.fields, np.reciprocal(cell_m).astype(np.float32)).max())
        if not cells_per_s * min(cell_m) < _FASTEST_M_PER_S or not np.isfinite(self.fields[2, GHOSTS + 1].sum()):
            raise InputError(
                f"The simulation ran away after {self.time_s:.0f} s. Weaken the heating, or make the sounding stable: "
                "`temperature` should not fall with height."
            )
        return min(_COURANT / max(cells_per_s, 1e-9), _LONGEST_STEP_S)

    def _start(self) -> None:
        recipe, inside, rng = self.recipe, self.inside, np.random.default_rng([self.recipe.seed, 0])
        box, shape = recipe.grid, inside.shape[1:]
        inside[:] = resting_profiles(recipe, self.column)[..., None, None]
        for index, deviation in enumerate((*[recipe.air.turbulence] * 3, recipe.air.noise)):
            if deviation:
                widest_m = _EDDY_CELLS * box.cell[0]
                inside[index] += deviation * random_field(rng, shape, box.cell[::-1], widest_m, _KOLMOGOROV_SLOPE)
        sides_m = [(np.arange(box.cells[axis]) + 0.5 - box.cells[axis] / 2) * box.cell[axis] for axis in (1, 0)]
        up_m, north_m, east_m = np.ix_(self.column.heights_m, *sides_m)
        for bubble in recipe.bubbles:
            x_m, y_m, z_m = bubble.center
            radii = np.sqrt((east_m - x_m) ** 2 + (north_m - y_m) ** 2 + (up_m - z_m) ** 2) / bubble.radius
            inside[3] += bubble.warmth * np.cos(np.minimum(radii, 1) * np.pi / 2) ** 2
        self.settle()


@parallel
def _fastest(fields: Field, per_m: Field) -> Field:
    """For each level, the most cells a second that the air crosses."""
    fastest = np.zeros(fields.shape[1], np.float32)
    for level in shared_range(fields.shape[1]):
        u, v, w = fields[0, level].ravel(), fields[1, level].ravel(), fields[2, level].ravel()
        most = np.float32(0)
        for i in range(len(u)):
            speed = abs(u[i]) * per_m[0] + abs(v[i]) * per_m[1] + abs(w[i]) * per_m[2]
            most = speed if speed > most else most
        fastest[level] = most
    return fastest
