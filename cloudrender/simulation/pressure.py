"""Takes the divergence out of the flow of mass: by Fourier transforms sideways, and elimination upward."""

import numba
import numpy as np
import scipy.fft

from cloudrender.simulation.advection import fill_ghosts
from cloudrender.simulation.column import Column
from cloudrender.simulation.compiled import GHOSTS, Field, parallel, shared_range
from cloudrender.simulation.recipe import Box


class Pressure:
    def __init__(self, box: Box, column: Column) -> None:
        (nx, ny, nz), (dx, dy, dz) = box.cells, box.cell
        self._per_m = np.reciprocal(box.cell).astype(np.float32)
        below, above = column.face_density[:-1] / column.density, column.face_density[1:] / column.density
        self._weights = np.stack([below, above], 1).astype(np.float32) * self._per_m[2]
        self._divergence = np.empty((nz, ny, nx), np.float32)

        below, above = below / dz**2, above / dz**2
        below[0] = above[-1] = 0
        east = (2 * np.cos(2 * np.pi * np.fft.rfftfreq(nx)) - 2) / dx**2
        north = (2 * np.cos(2 * np.pi * np.fft.fftfreq(ny)) - 2) / dy**2
        sideways = (north[:, None] + east).repeat(2, 1)  # for the real and the imaginary part
        self._per_pivot = np.empty((nz, *sideways.shape), np.float32)
        carried = np.zeros_like(sideways)
        for level in range(nz):
            pivot = sideways - below[level] - above[level] - below[level] * carried
            if level == nz - 1:
                pivot[0, :2] = np.inf  # the mean pressure is free
            self._per_pivot[level], carried = 1 / pivot, above[level] / pivot
        self._couplings = np.stack([below, above], 1).astype(np.float32)

    def divergence(self, velocity: Field) -> Field:
        """Of the flow of mass, over the density: per second. The ghosts must be filled."""
        _diverge(self._divergence, velocity, self._per_m, self._weights)
        return self._divergence

    def project(self, velocity: Field) -> None:
        _fill(velocity)
        workers = numba.get_num_threads()
        spectrum = scipy.fft.rfft2(self.divergence(velocity), workers=workers)
        _eliminate(spectrum.view(np.float32), self._per_pivot, self._couplings)
        _push(velocity, scipy.fft.irfft2(spectrum, workers=workers, overwrite_x=True), self._per_m)
        _fill(velocity)


def _fill(velocity: Field) -> None:
    for axis in range(3):
        fill_ghosts(velocity[axis], is_upward=axis == 2)


@parallel
def _diverge(out: Field, velocity: Field, per_m: Field, weights: Field) -> None:
    levels, rows, count = out.shape
    for level in shared_range(levels):
        k = int(level) + GHOSTS
        per_x, per_y, per_below, per_above = per_m[0], per_m[1], weights[level, 0], weights[level, 1]
        for j in range(GHOSTS, GHOSTS + rows):
            west, east = velocity[0, k, j, GHOSTS:], velocity[0, k, j, GHOSTS + 1 :]
            south, north = velocity[1, k, j, GHOSTS:], velocity[1, k, j + 1, GHOSTS:]
            below, above = velocity[2, k, j, GHOSTS:], velocity[2, k + 1, j, GHOSTS:]
            line = out[level, j - GHOSTS]
            for i in range(count):
                sideways = per_x * (east[i] - west[i]) + per_y * (north[i] - south[i])
                line[i] = sideways + per_above * above[i] - per_below * below[i]


@parallel
def _eliminate(spectrum: Field, per_pivot: Field, couplings: Field) -> None:
    """Thomas's algorithm, for every wave at once."""
    levels, rows, count = spectrum.shape
    for j in shared_range(rows):
        for k in range(levels):
            line, lower, scale, below = spectrum[k, j], spectrum[max(k - 1, 0), j], per_pivot[k, j], couplings[k, 0]
            for i in range(count):
                line[i] = (line[i] - below * lower[i]) * scale[i]
        for k in range(levels - 2, -1, -1):
            line, upper, scale, above = spectrum[k, j], spectrum[k + 1, j], per_pivot[k, j], couplings[k, 1]
            for i in range(count):
                line[i] -= above * scale[i] * upper[i]


@parallel
def _push(velocity: Field, pressure: Field, per_m: Field) -> None:
    levels, rows, count = pressure.shape
    for level in shared_range(levels):
        k = int(level)
        per_x, per_y, per_z = per_m[0], per_m[1], per_m[2]
        for j in range(rows):
            here, south, below = pressure[k, j], pressure[k, j - 1], pressure[max(k - 1, 0), j]
            u = velocity[0, k + GHOSTS, j + GHOSTS, GHOSTS:]
            v = velocity[1, k + GHOSTS, j + GHOSTS, GHOSTS:]
            w = velocity[2, k + GHOSTS, j + GHOSTS, GHOSTS:]
            u[0] -= per_x * (here[0] - here[count - 1])
            next_u, east = u[1:], here[1:]
            for i in range(count - 1):
                next_u[i] -= per_x * (east[i] - here[i])
            for i in range(count):
                v[i] -= per_y * (here[i] - south[i])
                w[i] -= per_z * (here[i] - below[i])
