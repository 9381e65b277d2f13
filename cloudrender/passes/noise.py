"""The tileable noise volumes that give clouds their finest detail; library/noise.py makes them."""

import functools

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.library import archive

DEVIATION = 1 / 8
"""As in noise/volumes.glsl."""


def noise_volume(gpu: Gpu) -> moderngl.Texture3D:
    """Red is lobes, green rags, blue and alpha a smooth swirl. The largest features repeat six times across it."""
    return gpu.shared("noise/volume", lambda: _load(gpu, _codes("eddies")))


def coarse_noise_volume(gpu: Gpu) -> moderngl.Texture3D:
    """The same without its finest features, at half the size."""
    return gpu.shared("noise/coarse", lambda: _load(gpu, _coarse_codes()))


def grain_volume(gpu: Gpu) -> moderngl.Texture3D:
    """For detail near a pixel's size, and small enough for a CPU's cache. Red is lobes, the rest a displacement."""
    return gpu.shared("noise/grain", lambda: _load(gpu, _codes("grain")))


def _load(gpu: Gpu, codes: NDArray[np.uint8]) -> moderngl.Texture3D:
    return gpu.volume((len(codes),) * 3, 4, "f1", codes, wrap=True)


@functools.cache
def _codes(name: str) -> NDArray[np.uint8]:
    return np.asarray((archive.detail(name) * (255 * DEVIATION) + 128).clip(0, 255), np.uint8)


@functools.cache
def _coarse_codes() -> NDArray[np.uint8]:
    codes = _codes("eddies").astype(np.float32)
    for axis in range(3):
        pairs = np.moveaxis(codes, axis, 0)
        pairs = pairs[::2] + pairs[1::2]
        codes = np.moveaxis(0.25 * pairs + 0.125 * (np.roll(pairs, 1, 0) + np.roll(pairs, -1, 0)), 0, axis)
    return np.asarray(codes.round(), np.uint8)
