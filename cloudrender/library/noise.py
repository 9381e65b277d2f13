"""Makes the tileable volumes that stand for the eddies smaller than a simulation's cells."""

from typing import Any

import numpy as np
from scipy import fft, ndimage, spatial

from cloudrender.library.codec import Volume, encode

_STEPS = (0.2, 0.4, 0.2, 0.2)
_LOBE_RATIO = 2.15  # between the widths of a lobe and of those that it carries
_LOBE_FALL = 0.47  # and between their heights
_FINEST_LOBE_CELLS = 3.6
_TURN = 0.085  # how far the eddies of one octave carry the air, in their own wavelength


def pack_noise(side: int, lobes_across: int, seed: int) -> tuple[dict[str, Any], dict[str, bytes]]:
    """The layout and the members of an entry with four channels: lobes, rags, and two of swirl."""
    rng = np.random.default_rng(seed)
    swirl = _eddies(rng, side, lobes_across * 0.9) + 0.55 * _eddies(rng, side, lobes_across * 1.9)
    channels = [_lobes(rng, side, lobes_across, swirl), _rags(rng, side, lobes_across), swirl[0], swirl[1]]
    members = {
        str(index): encode((channel - channel.mean()) / channel.std(), step)
        for index, (channel, step) in enumerate(zip(channels, _STEPS, strict=True))
    }
    return {"side": side, "steps": _STEPS}, members


def _lobes(rng: np.random.Generator, side: int, across: float, swirl: Volume) -> Volume:
    """Domes of uneven size, creased where they meet, each carrying smaller ones on its crown."""
    places = np.moveaxis(np.indices((side,) * 3) + 0.05 * side / across * swirl, 0, -1) / side % 1
    heights, crowns, height = np.zeros((side,) * 3), np.ones((side,) * 3), 1.0
    while side / across >= _FINEST_LOBE_CELLS:
        # A fourth coordinate sinks some domes, which makes them smaller.
        centres = rng.random((round(1.3 * across**3), 4)) * (1, 1, 1, 0.55 / across)
        tree = spatial.KDTree(centres, boxsize=(1, 1, 1, 1))
        radii = tree.query(np.concatenate([places, np.zeros_like(places[..., :1])], -1), workers=-1)[0] * across
        domes = -(radii**2)
        domes = (domes - domes.mean()) / domes.std()
        heights += height * domes * crowns
        crowns = np.clip(1 + 0.22 * heights, 0.4, 1.3)
        across, height = across * _LOBE_RATIO, height * _LOBE_FALL
    return heights.astype(np.float32)


def _rags(rng: np.random.Generator, side: int, across: float) -> Volume:
    """A smooth dye, wound up by the eddies of each octave in turn (Rosales and Meneveau 2006).

    That leaves ramps, cliffs and threads, as real mixing does and a sum of waves does not.
    """
    octaves = [0.6 * across * 2**octave for octave in range(8) if 0.6 * across * 2**octave < side / 3]
    places = np.indices((side,) * 3, np.float32)
    dye = np.zeros((side,) * 3, np.float32)
    for waves in reversed(octaves):  # each point is traced back through the last and smallest eddies first
        velocity = _eddies(rng, side, waves)
        for _ in range(2):
            places = places - _TURN * side / waves * np.stack([_read(part, places) for part in velocity])
        dye += _read(_eddies(rng, side, waves)[0], places) * waves**-0.55
    return np.asarray(ndimage.gaussian_filter(dye, 0.45, mode="wrap"))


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
