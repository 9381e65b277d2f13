"""Makes the tileable volumes that stand for the eddies smaller than a simulation's cells."""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import fft, ndimage, spatial

from cloudrender.library.codec import Volume, encode

_LOBE_RATIO = 2.15  # between the widths of a lobe and of those that it carries
_LOBE_FALL = 0.42  # and between their heights
_LOBE_SWIRL = 0.02  # how far eddies have pushed them out of round, in their width
_FINEST_LOBE_CELLS = 3.6
_TURN = 0.24  # how far the eddies of one octave carry the air, in their own wavelength
_TURN_STEPS = 3

Entry = tuple[dict[str, Any], dict[str, bytes]]
"""Its layout and its members."""


def pack_eddies() -> Entry:
    """Lobes, rags, and two channels of smooth swirl."""
    side, across, rng = 128, 6, np.random.default_rng(1)
    swirl = _eddies(rng, side, across * 0.9) + 0.55 * _eddies(rng, side, across * 1.9)
    rags = ndimage.gaussian_filter(_stirred(rng, side, 4, 1.0)[0], 0.4, mode="wrap")
    return _packed([_lobes(rng, side, across, swirl), rags, swirl[0], swirl[1]], (0.12, 0.3, 0.08, 0.08))


def pack_grain() -> Entry:
    """Lobes, and the three parts of how far the smallest eddies have carried the air."""
    side, across, rng = 64, 7, np.random.default_rng(2)
    return _packed([_lobes(rng, side, across, _eddies(rng, side, across)), *_stirred(rng, side, 2.4, 0.68)], (0.2,) * 4)


def _packed(channels: list[Volume], steps: tuple[float, ...]) -> Entry:
    members = {
        str(index): encode((channel - channel.mean()) / channel.std(), step)
        for index, (channel, step) in enumerate(zip(channels, steps, strict=True))
    }
    return {"side": len(channels[0]), "steps": steps}, members


def _lobes(rng: np.random.Generator, side: int, across: float, swirl: Volume) -> Volume:
    """Domes of uneven size, creased where they meet, each carrying smaller ones on its crown."""
    places = np.moveaxis(np.indices((side,) * 3) + _LOBE_SWIRL * side / across * swirl, 0, -1) / side % 1
    heights, crowns, height = np.zeros((side,) * 3), np.ones((side,) * 3), 1.0
    while side / across >= _FINEST_LOBE_CELLS:
        # A fourth coordinate sinks some domes, which makes them smaller.
        centres = _spread_points(rng, round(across**3))
        tree = spatial.KDTree(np.column_stack([centres, rng.random(len(centres)) * 0.6 / across]), boxsize=1)
        radii = tree.query(np.concatenate([places, np.zeros_like(places[..., :1])], -1), workers=-1)[0] * across
        domes = -(radii**2)
        domes = (domes - domes.mean()) / domes.std()
        heights += height * domes * crowns
        crowns = np.clip(1 + 0.3 * heights, 0.3, 1.3)
        across, height = across * _LOBE_RATIO, height * _LOBE_FALL
    return heights.astype(np.float32)


def _spread_points(rng: np.random.Generator, count: int) -> NDArray[np.float64]:
    """In the unit cube. Each batch goes where there is most room: a void among random points would be a deep pit."""
    points = rng.random((count // 4, 3))
    while len(points) < count:
        tried = rng.random((count // 16, 8, 3))
        room = spatial.KDTree(points, boxsize=1).query(tried)[0]
        points = np.vstack([points, tried[np.arange(len(tried)), room.argmax(1)]])
    return points


def _stirred(rng: np.random.Generator, side: int, fewest_waves: float, calming: float) -> Volume:
    """[component, z, y, x] of how far the eddies of four octaves in turn have carried the air.

    Each component is a dye that was laid in an even slope and then wound up (Rosales and Meneveau 2006). That leaves
    ramps, cliffs and threads, as real mixing does and a sum of waves does not. Each octave is weaker by `calming`.
    """
    places = starts = np.indices((side,) * 3, np.float32)
    for octave in (3, 2, 1, 0):  # traced back through the last and smallest eddies first
        waves = fewest_waves * 2**octave
        velocity = _eddies(rng, side, waves)
        reach = _TURN * calming**octave * side / waves * min(side / waves / 6, 1)  # what the grid cannot hold is damped
        for _ in range(_TURN_STEPS):
            places = places - reach / _TURN_STEPS * np.stack([_read(part, places) for part in velocity])
    return np.asarray(places - starts, np.float32)


def _eddies(rng: np.random.Generator, side: int, waves: float) -> Volume:
    """[component, z, y, x] of a flow with no divergence and deviation 1, in the octave about `waves` across."""
    counts = np.fft.fftfreq(side, 1 / side)
    vector = np.stack(np.meshgrid(counts, counts, np.arange(side // 2 + 1), indexing="ij")).astype(np.float32)
    length = np.maximum(np.linalg.norm(vector, axis=0), 1e-3)
    spectrum = fft.rfftn(rng.standard_normal((3, side, side, side), np.float32), axes=(1, 2, 3))
    spectrum = np.cross(vector, spectrum, axis=0) * np.exp(-4 * np.log2(length / waves) ** 2) / length**2.5
    flow = fft.irfftn(spectrum, axes=(1, 2, 3))
    return np.asarray(flow / flow.std(), np.float32)


def _read(volume: Volume, places: Volume) -> Volume:
    return np.asarray(ndimage.map_coordinates(volume, places, order=1, mode="grid-wrap"))
