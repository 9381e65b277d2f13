"""Turns a simulation's snapshots into what the renderer reads: the clouds' form, and their flow."""

from dataclasses import dataclass
from typing import Any, Literal

import numpy as np
from scipy import ndimage, signal

from cloudrender.library.archive import FLOW_PARTS, FORM_KNEE_CELLS, SIDE
from cloudrender.library.codec import Volume, encode
from cloudrender.library.distance import signed_distance_cells
from cloudrender.library.turrets import Carving, carve
from cloudrender.library.volumes import EDGES, FARTHEST_CELLS, halved
from cloudrender.simulation.sequence import Sequence

_DEEPEST_CELLS = 12
_SHEET_DEVIATION_CELLS = 3
_SHEET_LAPSE_CELLS = 0.6


@dataclass(frozen=True)
class Cut:
    """What the library keeps of a run."""

    kind: Literal["heaps", "storm", "sheet"]
    levels: tuple[int, int]
    """From the first to before the last. Heaps and storms are cut just above their base, which the renderer draws."""
    slices: int
    """That those levels become; a multiple of 16."""
    form_step: float
    speed_step_m_per_s: float
    drying_g_per_kg: float = 0.0
    """Taken from the highest level, and less from lower ones. It clears the shelves that spread from old towers."""
    carving: Carving | None = None


def pack(sequence: Sequence, cut: Cut) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The layout of an `archive.Run`, and the members of its entry."""
    box, timing = sequence.recipe.grid, sequence.recipe.time
    stretch = 1 if cut.kind == "storm" else box.cells[0] / SIDE
    height_m = box.cell[2] * (cut.levels[1] - cut.levels[0])
    cell_m = box.cell[0] * stretch, box.cell[1] * stretch, height_m / cut.slices
    depths, flows = map(
        list, zip(*(_read(sequence, cut, number + 1) for number in range(timing.snapshots)), strict=True)
    )
    if cut.carving:
        carve(depths, flows, np.divide(timing.interval, cell_m, dtype=np.float32), cut.carving, bool(timing.loop))
    steps = {"form": cut.form_step, **dict.fromkeys(FLOW_PARTS, cut.speed_step_m_per_s), "water": 0.3}
    members: dict[str, bytes] = {}
    for snapshot, (depth_cells, flow) in enumerate(zip(depths, flows, strict=True)):
        form = np.arcsinh(depth_cells.clip(None, _DEEPEST_CELLS) / FORM_KNEE_CELLS)
        parts = {"form": form, **dict(zip(FLOW_PARTS, np.moveaxis(flow, -1, 0), strict=True))}
        members |= {f"{name}.{snapshot}": encode(volume, steps[name]) for name, volume in parts.items()}
    layout = {
        "snapshots": timing.snapshots,
        "interval_s": timing.interval,
        "loops": bool(timing.loop),
        "slices": cut.slices,
        "cell_m": cell_m,
        "steps": steps,
    }
    return layout, members


def _read(sequence: Sequence, cut: Cut, number: int) -> tuple[Volume, Volume]:
    """A snapshot's depth in cells, and its flow."""
    excess = _fitted(sequence.read("excess", number), cut, 1)
    excess -= cut.drying_g_per_kg * np.linspace(0, 1, cut.slices, dtype=np.float32)[:, None, None] ** 2
    velocity = [_fitted(part, cut, 2) for part in np.moveaxis(sequence.read("velocity", number), -1, 0)]
    if cut.kind == "sheet":
        return _sheet_depth_cells(excess), np.stack(_sheet_flow(velocity), -1)
    return _heap_depth_cells(excess), np.stack(_heap_flow(excess, velocity), -1)


def _fitted(volume: Volume, cut: Cut, coarseness: int) -> Volume:
    """On the library's grid. A storm stands alone in its middle; other runs are stretched to fill it."""
    side, count = SIDE // coarseness, cut.slices // coarseness
    levels = np.interp(np.arange(count) + 0.5, (0, count), cut.levels) / coarseness - 0.5
    below = np.floor(levels).astype(int)
    lower, upper = (volume[(below + step).clip(0, len(volume) - 1)] for step in (0, 1))
    volume = lower + (upper - lower) * (levels - below).astype(np.float32)[:, None, None]
    if cut.kind != "storm":
        for axis in (1, 2):
            volume = volume if volume.shape[axis] == side else signal.resample(volume, side, axis=axis)
        return np.asarray(volume, np.float32)
    margins = [(side - count) // 2 for count in volume.shape[1:]]
    if coarseness == 1:  # the air dries toward the box's sides, so that what drifts out evaporates
        north, east = np.ix_(*[np.minimum(np.arange(count), np.arange(count)[::-1]) for count in volume.shape[1:]])
        dryness = np.hypot(np.maximum(1 - north / 22, 0), np.maximum(1 - east / 22, 0)).astype(np.float32)
        volume = volume - 2 * dryness**3
    return np.pad(volume, [(0, 0), *[(margin, margin) for margin in margins]], constant_values=-(coarseness == 1))


def _heap_depth_cells(excess: Volume) -> Volume:
    excess = ndimage.gaussian_filter(excess, 0.45, mode=EDGES)  # or fronts a cell wide would show the grid
    excess[-1] = np.minimum(excess[-1], -0.1)
    return signed_distance_cells(excess, FARTHEST_CELLS)


def _heap_flow(excess: Volume, velocity: list[Volume]) -> list[Volume]:
    """Means over the cloud nearby, so that the air just outside a cloud has the values of that just inside."""
    cloud = halved((excess > 0).astype(np.float32))

    def nearby(values: Volume) -> Volume:
        near = ndimage.gaussian_filter(values, 0.8, mode=EDGES)
        return np.asarray(near + 0.03 * ndimage.gaussian_filter(near, 2, mode=EDGES))

    weight = nearby(cloud) + 1e-3
    water = nearby(halved(np.sqrt(np.maximum(excess, 0))))
    return [*(nearby(cloud * part) / weight for part in velocity), water / weight]


def _sheet_depth_cells(excess: Volume) -> Volume:
    """The saturation excess, shifted so that half the ground is covered, and scaled so that all sheets vary alike."""
    low, middle, high = np.percentile(excess.max(0), (16, 50, 84))
    depth_cells = (excess - middle) * (2 * _SHEET_DEVIATION_CELLS / (high - low))
    for level in reversed(
        range(len(depth_cells) - 1)
    ):  # a moist top stands on a deep column, which gives cells a belly
        depth_cells[level] = np.maximum(depth_cells[level], depth_cells[level + 1] - _SHEET_LAPSE_CELLS)
    return np.asarray(depth_cells.clip(-_DEEPEST_CELLS, _DEEPEST_CELLS), np.float32)


def _sheet_flow(velocity: list[Volume]) -> list[Volume]:
    return [*(ndimage.gaussian_filter(part, 0.7, mode=EDGES) for part in velocity), np.zeros_like(velocity[0])]
