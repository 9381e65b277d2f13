"""The small tiles of detail that all land shares."""

from collections.abc import Callable
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import assemble
from cloudrender.passes.ground.fields import Field, displaced, enlarged, noise, random_field

_CROWN_CELLS = 1024
_CROWN_RADII_CELLS = ((21, 220), (17, 600), (13, 2500), (9, 6000))  # and how many darts are thrown with each
_CROWN_OFFSET_CELLS = 64  # the range of the stored offset; CROWN_REACH in trees.glsl
_HEDGE_CELLS = 2048


def baked(name: str, bake: Callable[[], NDArray[Any]], modules: str = "tables", recipe: str = "") -> NDArray[Any]:
    """From the disk cache, until the code of the modules that bake it changes."""
    code = [Path(__file__).with_stem(module).read_text("utf-8") for module in ("fields", *modules.split())]
    return cached_array(f"ground-{name}", "".join([*code, recipe]), bake)


def grain_inputs(gpu: Gpu) -> Inputs:
    """What ground/grain.glsl reads."""
    return {"u_grain": gpu.texture((512, 512), 4, "f4", baked("grain", _grain), wrap=True)}


def detail_inputs(gpu: Gpu) -> Inputs:
    def hedges() -> NDArray[Any]:
        target = gpu.texture((_HEDGE_CELLS,) * 2, 1, "f2")
        gpu.draw("ground/hedges.frag", target, {"u_cells": _HEDGE_CELLS})
        return gpu.read(target)

    hedge_distances = baked("hedges", hedges, recipe=assemble("ground/hedges.frag", {}).text)
    lumps = baked("lumps", _lumps)
    return {
        "u_lumps": gpu.volume(lumps.shape[:3], 4, "f4", lumps, wrap=True),
        "u_boughs": gpu.volume(
            lumps.shape[:3], 1, "f4", lumps[..., 0] + 2.4 * (random_field(lumps.shape[:3], 9) - 0.5), wrap=True
        ),
        "u_hedges": gpu.texture((_HEDGE_CELLS,) * 2, 1, "f4", hedge_distances, wrap=True),
        "u_crowns": gpu.texture((_CROWN_CELLS,) * 2, 4, "f1", baked("crowns", _crowns), wrap=True),
        "u_gullies": gpu.texture((512, 512), 4, "f4", baked("gullies", _gullies), wrap=True),
        "u_crags": gpu.texture((512, 512), 1, "f4", baked("crags", _crags), wrap=True),
    }


def _grain() -> Field:
    """A noise, its slope for bumps of unit width, and a second noise."""
    first = noise(512, 32, 20, 3, 0.6)
    slopes = [(np.roll(first, -1, axis) - np.roll(first, 1, axis)) * 2 for axis in (1, 0)]
    return np.stack([first, *slopes, noise(512, 32, 21, 3, 0.7)], -1)


def _lumps() -> Field:
    """A solid noise of creased lumps, and its slope for lumps of unit width."""
    lumps = np.zeros((64,) * 3, np.float32)
    for cells, weight in ((12, 1), (24, 0.5)):
        lumps += weight * np.abs(enlarged(random_field((cells,) * 3, cells) - 0.5, lumps.shape))
    lumps = (lumps - lumps.mean()) / lumps.std()
    return np.stack([lumps, *(np.roll(lumps, -1, axis) - np.roll(lumps, 1, axis) for axis in (2, 1, 0))], -1)


def _crags() -> Field:
    """Sharp crests, with more small ones on the large."""
    total = np.zeros((512, 512), np.float32)
    for octave in range(5):
        crests = 0.8 - np.abs(noise(512, 10 << octave, 30 + octave, 1))
        total += crests * 0.56**octave * np.clip(1 + 0.4 * total, 0.3, 1.5)
    return np.asarray(total - total.mean())


def _gullies() -> Field:
    """Ribs and gullies that run east, north-east, north and north-west."""
    channels = []
    for way in range(4):
        ribs = np.zeros((512, 512), np.float32)
        for octave in range(4):
            streaks = enlarged(random_field((24 << octave, 5 << octave), 40 + 4 * way + octave) - 0.5, (512, 512))
            ribs += (np.abs(7 * streaks) - 0.8) * 0.5**octave * (-1) ** (octave + 1)
        ribs = displaced(ribs, 0 * ribs, 3 * noise(512, 16, 60 + way, 3, 0.55))
        rows, columns = np.indices(ribs.shape)
        turned = [(rows, columns), (rows - columns, columns), (columns, rows), (rows + columns, columns)][way]
        channels.append(ribs[turned[0] % 512, turned[1]])
    return np.stack(channels, -1)


def _crowns() -> NDArray[np.uint8]:
    """Packed trees from above: distance from the trunk in crown radii, the way to the trunk, and a lot by its size."""
    size = _CROWN_CELLS
    tile = np.zeros((size, size, 4), np.float32)
    reach = np.full((size, size), 9, np.float32)
    room = np.full((size, size), 99, np.float32)
    for rank, (radius, darts) in enumerate(_CROWN_RADII_CELLS):
        span = np.arange(-2 * radius, 2 * radius + 1)
        east, north = np.meshgrid(span, span)
        distance = np.hypot(east, north)
        for x, y, chance in random_field((darts, 3), radius):
            lot = 1 - (rank + chance) / len(_CROWN_RADII_CELLS)
            row, column = int(y * size), int(x * size)
            if room[row, column] < 0.6 * radius:
                continue
            window = np.ix_((row + span) % size, (column + span) % size)
            room[window] = np.minimum(room[window], distance - radius)
            ours = np.stack([distance, -east, -north, np.full_like(distance, lot)], -1)
            tile[window] = np.where((distance / radius < reach[window])[..., None], ours, tile[window])
            reach[window] = np.minimum(reach[window], distance / radius)
    tile[..., 0] = reach * (1 + 0.09 * noise(size, 128, 70)) / 2
    tile[..., 1:3] = tile[..., 1:3] / (2 * _CROWN_OFFSET_CELLS) + 0.5
    return np.asarray(np.round(np.clip(tile, 0, 1) * 255), np.uint8)
