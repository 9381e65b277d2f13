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
    return gpu.shared("noise/volume", lambda: _load(gpu, "eddies"))


def grain_volume(gpu: Gpu) -> moderngl.Texture3D:
    """For detail near a pixel's size, and small enough for a CPU's cache. Red is lobes, the rest a displacement."""
    return gpu.shared("noise/grain", lambda: _load(gpu, "grain"))


def _load(gpu: Gpu, name: str) -> moderngl.Texture3D:
    codes = _codes(name)
    return gpu.volume((len(codes),) * 3, 4, "f1", codes, wrap=True)


@functools.cache
def _codes(name: str) -> NDArray[np.uint8]:
    return np.asarray((archive.detail(name) * (255 * DEVIATION) + 128).clip(0, 255), np.uint8)
