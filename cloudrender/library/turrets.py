"""Gives simulated heaps the bodies and turrets that their grid is too coarse for.

A thermal a few cells wide comes out as a porous ball on a thin stalk. Here thermals are joined into solid bodies, whose
surface carries tiers of round turrets. Each turret swells out of the surface, travels with the simulated air, and
sinks back. What is left outside the bodies stays as it was simulated, and becomes rags.
"""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from cloudrender.library.codec import Volume
from cloudrender.library.distance import signed_distance_cells
from cloudrender.library.volumes import EDGES, FARTHEST_CELLS, halved
from cloudrender.simulation.compiled import serial

_WAKE = 0.85  # the share of a thermal that is left in the slice below
_BODY_SHARE = 0.55
_RAG_INSET_CELLS, _RAG_REACH_CELLS = 0.4, 1.6
_SPACING = 0.7  # between turrets, in the sum of their radii
_SUNK = 0.26  # how far below the surface a grown turret's centre lies, in its radius
_BEAD_CELLS = (1.2, 3.6)  # a body so small is to be a rag
_LEAST_LEASE = 0.15
_ICE_BLUR_CELLS = (0, 3.5, 3.5)
_RADIUS_SPREAD = 0.25  # of its logarithm
_LIFE_SNAPSHOTS = (5.0, 8.0)
_TRACK_SNAPSHOTS = 6  # each way from where a turret is sown
_SOWN_AGES = (0.25, 0.75)

Turrets = NDArray[np.float64]
"""[turret, (z, y, x, radius, how far it has emerged)], in cells."""


@dataclass(frozen=True)
class Carving:
    blur_cells: float
    """Thermals so near to one another join."""
    insets_cells: tuple[float, float]
    """By which a body is thinned at the base and at the top. That makes room for its turrets, and tapers it."""
    radii_cells: tuple[float, ...]
    """Of each tier of turrets."""
    rise_m_per_s: float
    """Air that rises so fast bears full turrets, however little water it holds."""
    freezing: tuple[float, float] = (1, 2)
    """The heights between which cloud turns to ice, from 0 to 1. Only rising ice bears turrets."""


def carve(depths: list[Volume], flows: list[Volume], reach_s_per_m: Volume, carving: Carving, loops: bool) -> None:
    """Changes a run's depths in cells and its flows, [z, y, x, part] at half size, in place.

    `reach_s_per_m` turns a velocity east, north and up into cells a snapshot.
    """
    drifts = [np.ascontiguousarray((flow[..., :3] * reach_s_per_m)[..., ::-1]) for flow in flows]
    leases = [_lease(flow, carving) for flow in flows]
    for depth_cells, lease in zip(depths, leases, strict=True):
        _smooth_ice(depth_cells, lease, carving.freezing)
    bodies = [_body_cells(depth_cells, carving) for depth_cells in depths]
    rng = np.random.default_rng(0)
    for radius_cells in carving.radii_cells:
        for body, turrets in zip(bodies, _tracked(bodies, drifts, leases, radius_cells, loops, rng), strict=True):
            _stamp(body, body.copy(), turrets)
    rag_insets_cells = np.maximum(_insets_cells(len(depths[0]), carving) - 1.5, _RAG_INSET_CELLS)
    for body, depth_cells, flow in zip(bodies, depths, flows, strict=True):
        whole = np.maximum(body, depth_cells - rag_insets_cells)
        whole[-1] = np.minimum(whole[-1], -0.5)
        firmness = halved((1 + (body - whole) / _RAG_REACH_CELLS).clip(0, 1))
        flow[..., 2:] *= (firmness * np.interp(_girth_cells(body), _BEAD_CELLS, (0, 1)))[..., None]
        # A turret is stamped only so far out, and rays trust the distance beyond that.
        depth_cells[:] = np.maximum(whole, signed_distance_cells(whole, FARTHEST_CELLS) - 0.3)


def _smooth_ice(depth_cells: Volume, lease: Volume, freezing: tuple[float, float]) -> None:
    """Ice does not evaporate as droplets do, so it fills the clefts between turrets that have stopped rising."""
    first = int(freezing[0] * len(lease)) * 2
    if len(ice := depth_cells[first:]):
        frozen = np.interp(np.arange(first, len(depth_cells)) / len(depth_cells), freezing, (0, 1))[:, None, None]
        still = ndimage.gaussian_filter((1 - lease[first // 2 :]).repeat(2, 0).repeat(2, 1).repeat(2, 2), 1, mode=EDGES)
        ice += frozen * still * (ndimage.gaussian_filter(ice, _ICE_BLUR_CELLS, mode=EDGES, truncate=3) - ice)


def _body_cells(depth_cells: Volume, carving: Carving) -> Volume:
    """The depth in the solid cloud that crowded thermals and their wakes make."""
    filled = (0.7 * depth_cells + 0.7).clip(0, 1)
    for level in reversed(range(min(int(carving.freezing[0] * len(filled)), len(filled) - 1))):
        filled[level] = np.maximum(filled[level], _WAKE * filled[level + 1])
    filled = ndimage.gaussian_filter(filled, carving.blur_cells, mode=EDGES, truncate=3)
    return signed_distance_cells(filled - _BODY_SHARE, FARTHEST_CELLS) - _insets_cells(len(filled), carving)


def _insets_cells(slices: int, carving: Carving) -> Volume:
    return np.asarray(np.interp(np.linspace(0, 1, slices) ** 1.5, (0, 1), carving.insets_cells), np.float32)[
        :, None, None
    ]


def _girth_cells(body: Volume) -> Volume:
    """At half size: the greatest depth nearby."""
    return np.asarray(ndimage.maximum_filter(body[::2, ::2, ::2], 5, mode=EDGES))


def _lease(flow: Volume, carving: Carving) -> Volume:
    """How far turrets emerge: fully where cloud rises or is wet, and hardly where it is spent."""
    liquid = np.interp((np.arange(len(flow)) + 0.5) / len(flow), carving.freezing, (1, 0))[:, None, None]
    lease = flow[..., 2] / carving.rise_m_per_s + 1.3 * liquid * flow[..., 3]
    return np.asarray(lease.clip(_LEAST_LEASE, 1), np.float32)


def _tracked(
    bodies: list[Volume],
    drifts: list[Volume],
    leases: list[Volume],
    radius_cells: float,
    loops: bool,
    rng: np.random.Generator,
) -> list[Turrets]:
    """One tier, at each snapshot. Snapshots are sown in random order, or all turrets would be of one age."""
    girths = [_girth_cells(body) for body in bodies]
    standing: list[list[Turrets]] = [[np.zeros((0, 5))] for _ in bodies]
    for snapshot in rng.permutation(len(bodies)):
        sown = _sow(bodies[snapshot], np.concatenate(standing[snapshot]), radius_cells, rng)
        lives, ages = rng.uniform(*_LIFE_SNAPSHOTS, len(sown)), rng.uniform(*_SOWN_AGES, len(sown))
        for way in (1, -1):
            places, now = sown[:, :3].copy(), snapshot
            for step in range(_TRACK_SNAPSHOTS):
                if step or way > 0:
                    emerged = np.sin(np.pi * (ages + way * step / lives).clip(0, 1)).clip(0) ** 0.7
                    turrets = np.column_stack([places, sown[:, 3], emerged])
                    _settle(turrets, bodies[now], girths[now], leases[now])
                    standing[now].append(turrets[emerged > 0.01])
                    places = turrets[:, :3].copy()
                if not (loops or 0 <= now + way < len(bodies)):
                    break
                _drift(places, drifts[now], drifts[(now + way) % len(bodies)], way)
                now = (now + way) % len(bodies)
    return [np.concatenate(turrets) for turrets in standing]


def _sow(body: Volume, standing: Turrets, radius_cells: float, rng: np.random.Generator) -> Turrets:
    """Wherever the surface has room."""
    places = rng.permutation(np.argwhere(np.abs(body[1:] + 0.2) < 0.5)).astype(np.float64)
    places += rng.uniform((0.5, -0.5, -0.5), (1.5, 0.5, 0.5), places.shape)
    radii = radius_cells * np.exp(_RADIUS_SPREAD * rng.normal(size=len(places)).clip(-2, 2))
    tried = np.column_stack([places, radii, np.ones(len(places))])
    return tried[_with_room(np.full(body.shape, 99, np.float32), standing, tried)]


@serial
def _with_room(room: Volume, standing: Turrets, tried: Turrets) -> NDArray[np.bool_]:
    levels, side = room.shape[:2]
    is_kept = np.zeros(len(tried), np.bool_)
    for index in range(-len(standing), len(tried)):
        z, y, x, radius, emerged = standing[index] if index < 0 else tried[index]
        if index >= 0:
            is_kept[index] = room[min(round(z), levels - 1), round(y) % side, round(x) % side] > _SPACING * radius
        if emerged > 0.5 and (index < 0 or is_kept[index]):
            reach = int(2.5 * _SPACING * radius) + 1
            for k in range(max(int(z) - reach, 0), min(int(z) + reach + 2, levels)):
                for j in range(int(y) - reach, int(y) + reach + 2):
                    for i in range(int(x) - reach, int(x) + reach + 2):
                        apart = np.sqrt((k - z) ** 2 + (j - y) ** 2 + (i - x) ** 2) - _SPACING * radius
                        room[k, j % side, i % side] = min(room[k, j % side, i % side], apart)
    return is_kept


@serial
def _read(volume: Volume, z: float, y: float, x: float) -> float:
    levels, side = volume.shape[:2]
    z = min(max(z, 0.0), levels - 1.001)
    k, j, i = int(z), int(np.floor(y)), int(np.floor(x))
    total = 0.0
    for up in range(2):
        for north in range(2):
            for east in range(2):
                weight = (1 - abs(k + up - z)) * (1 - abs(j + north - y)) * (1 - abs(i + east - x))
                total += weight * volume[k + up, (j + north) % side, (i + east) % side]
    return total


@serial
def _outward(body: Volume, z: float, y: float, x: float) -> tuple[float, float, float]:
    """Short where the surface has no clear side."""
    return (
        (_read(body, z - 1.5, y, x) - _read(body, z + 1.5, y, x)) / 3,
        (_read(body, z, y - 1.5, x) - _read(body, z, y + 1.5, x)) / 3,
        (_read(body, z, y, x - 1.5) - _read(body, z, y, x + 1.5)) / 3,
    )


@serial
def _drift(places: NDArray[np.float64], here: Volume, there: Volume, way: int) -> None:
    """By Heun's method, to the next snapshot or the one before."""
    for place in places:
        start = place / 2 - 0.25
        first = np.array([way * _read(here[:, :, :, axis], start[0], start[1], start[2]) for axis in range(3)])
        end = start + first / 2
        for axis in range(3):
            place[axis] += 0.5 * (first[axis] + way * _read(there[:, :, :, axis], end[0], end[1], end[2]))


@serial
def _settle(turrets: Turrets, body: Volume, girth: Volume, lease: Volume) -> None:
    """Draws each onto the surface. It is no larger than the body that bears it, and keeps low on an underside."""
    for turret in turrets:
        z, y, x = turret[:3]
        up = 0.0
        for _ in range(3):
            depth = min(max(_read(body, z, y, x), -1.5), 1.5)
            up, north, east = _outward(body, z, y, x)
            z, y, x = z + depth * up, y + depth * north, x + depth * east
        turret[:3] = z, y, x
        turret[3] = min(turret[3], max(1.1 * _read(girth, z / 2, y / 2, x / 2) + 1, 0.0))
        is_near = min(max(2 - abs(_read(body, z, y, x)), 0.0), 1.0)
        turret[4] *= is_near * min(max(1 + 0.8 * up, 0.0), 1.0) * _read(lease, z / 2 - 0.25, y / 2 - 0.25, x / 2 - 0.25)


@serial
def _stamp(out: Volume, body: Volume, turrets: Turrets) -> None:
    levels, side = body.shape[:2]
    for z, y, x, radius, emerged in turrets:
        up, north, east = _outward(body, z, y, x)
        inward = radius * (1 - emerged * (1 - _SUNK)) / np.sqrt(up * up + north * north + east * east + 0.02)
        z, y, x = z - inward * up, y - inward * north, x - inward * east
        # One that has yet to emerge must not show on the body's far side.
        radius = min(radius, _read(body, z, y, x) + 1.2 * emerged * radius)
        reach = int(radius) + 3
        for k in range(max(int(z) - reach, 0), min(int(z) + reach + 2, levels)):
            for j in range(int(y) - reach, int(y) + reach + 2):
                for i in range(int(x) - reach, int(x) + reach + 2):
                    depth = radius - np.sqrt((k - z) ** 2 + (j - y) ** 2 + (i - x) ** 2)
                    out[k, j % side, i % side] = max(out[k, j % side, i % side], depth)
