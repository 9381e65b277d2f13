"""Carries a field with the flow, in flux form on a staggered grid (Wicker and Skamarock 2002).

The fifth-order upwind flux damps only what is a few cells wide, and so stands in for a model of the smaller eddies.
"""

import numpy as np

from cloudrender.simulation.compiled import GHOSTS, Field, parallel, serial, shared_range

_BAND_ROWS = 8  # the planes of one band stay in a core's cache
_F = np.float32


@serial
def _fluxes(flux: Field, field: Field, at: int, stride: int, speeds: Field, beside: int, is_bounded: bool) -> None:
    """Through the faces below the cells from `at` on, at twice the speed. Arrays are flat."""
    a, b, c = field[at - 3 * stride :], field[at - 2 * stride :], field[at - stride :]
    d, e, f = field[at:], field[at + stride :], field[at + 2 * stride :]
    here, there = speeds[at:], speeds[at - beside :]
    if is_bounded:
        for i in range(len(flux)):
            speed = here[i] + there[i]
            ai, bi, ci, di, ei, fi = a[i], b[i], c[i], d[i], e[i], f[i]
            forward = speed > 0
            upwind = ci if forward else di
            behind = upwind - (bi if forward else ei)
            ahead = (di if forward else ci) - upwind
            farthest = (ai if forward else fi) - upwind
            beyond = (ei if forward else bi) - upwind
            step = _F(2 / 60) * farthest + _F(13 / 60) * behind + _F(27 / 60) * ahead - _F(3 / 60) * beyond
            # The face's value stays between its neighbours', so that no cloud comes of an overshoot.
            most = max(min(_F(2) * behind, ahead), _F(0))
            least = min(max(_F(2) * behind, ahead), _F(0))
            flux[i] = speed * (upwind + min(max(step, least), most))
    else:
        for i in range(len(flux)):
            speed = here[i] + there[i]
            centred = _F(37 / 60) * (d[i] + c[i]) - _F(8 / 60) * (e[i] + b[i]) + _F(1 / 60) * (f[i] + a[i])
            damping = _F(10 / 60) * (d[i] - c[i]) - _F(5 / 60) * (e[i] - b[i]) + _F(1 / 60) * (f[i] - a[i])
            flux[i] = speed * centred - abs(speed) * damping


@serial
def _gather(out: Field, start: Field, east: Field, north: Field, below: Field, above: Field, rates: Field) -> None:
    farther_east, farther_north = east[1:], north[len(north) - len(below) :]
    per_x, per_y, per_below, per_above = rates[0], rates[1], rates[2], rates[3]
    for i in range(len(below)):
        sideways = per_x * (east[i] - farther_east[i]) + per_y * (north[i] - farther_north[i])
        out[i] = start[i] + (sideways + (per_below * below[i] - per_above * above[i]))


@parallel
def advect(out: Field, start: Field, field: Field, velocity: Field, axis: int, rates: Field) -> None:
    """Sets `out` to `start` plus what the flow brings of `field`.

    `axis` is the component of the velocity that the field is, or -1 for a scalar. `rates` holds for each level the
    time over twice the cell's edge: east, north, and with the weight of the air, for the faces below and above.
    """
    levels, rows, row = field.shape
    plane = rows * row
    beside = 1 if axis == 0 else row if axis == 1 else plane if axis == 2 else 0
    flat, flat_out, flat_start = field.reshape(-1), out.reshape(-1), start.reshape(-1)
    u, v, w = velocity[0].reshape(-1), velocity[1].reshape(-1), velocity[2].reshape(-1)
    inner_rows = rows - 2 * GHOSTS
    for band in shared_range((inner_rows + _BAND_ROWS - 1) // _BAND_ROWS):
        first_row = int(band) * _BAND_ROWS
        count = min(_BAND_ROWS, inner_rows - first_row) * row
        east, north = np.empty(count + 1, _F), np.empty(count + row, _F)
        upright = np.empty((2, count), _F)
        at = GHOSTS * plane + (GHOSTS + first_row) * row
        _fluxes(upright[0], flat, at, plane, w, beside, axis < 0)
        for level in range(levels - 2 * GHOSTS):
            below, above = upright[level & 1], upright[1 - (level & 1)]
            _fluxes(east, flat, at, 1, u, beside, axis < 0)
            _fluxes(north, flat, at, row, v, beside, axis < 0)
            _fluxes(above, flat, at + plane, plane, w, beside, axis < 0)
            _gather(flat_out[at:], flat_start[at:], east, north, below, above, rates[level])
            at += plane


@serial
def _wrap(field: Field) -> None:
    g = GHOSTS
    levels, rows, row = field.shape
    for k in range(g, levels - g):
        for j in range(g, rows - g):
            for i in range(g):
                field[k, j, i], field[k, j, row - g + i] = field[k, j, row - 2 * g + i], field[k, j, g + i]
        for j in range(g):
            for i in range(row):
                field[k, j, i], field[k, rows - g + j, i] = field[k, rows - 2 * g + j, i], field[k, g + j, i]


def fill_ghosts(field: Field, is_upward: bool = False) -> None:
    """Repeats the field sideways, and mirrors it in the lids, through which nothing flows."""
    g = GHOSTS
    _wrap(field)
    if is_upward:
        field[g] = field[-g] = 0
        field[:g], field[1 - g :] = -field[2 * g : g : -1], -field[-g - 1 : -2 * g : -1]
    else:
        field[:g], field[-g:] = field[2 * g - 1 : g - 1 : -1], field[-g - 1 : -2 * g - 1 : -1]
