"""The tileable noise volumes that shape clouds, baked once and cached on disk."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines, assemble

SIZE = 128
DEVIATION = 1 / 6
_SHADER = "noise/bake.comp"


def noise_volume(gpu: Gpu) -> moderngl.Texture3D:
    """Red is inverted Worley fBm (billows), green Perlin-Worley fBm (wisps), blue and alpha Perlin fBm (swirl).

    The largest features repeat eight times across it. Each channel has mean 0.5 and standard deviation `DEVIATION`.
    """
    return gpu.shared("noise/volume", lambda: _load(gpu, SIZE, {"CELLS": 8, "OCTAVES": 3}))


def grain_volume(gpu: Gpu) -> moderngl.Texture3D:
    """The same with four features across, for detail near a pixel's size: small enough to stay in a CPU's cache."""
    return gpu.shared("noise/grain", lambda: _load(gpu, 32, {"CELLS": 4, "OCTAVES": 2}))


def _load(gpu: Gpu, size: int, defines: Defines) -> moderngl.Texture3D:
    recipe = f"{size} {DEVIATION} {gpu.device.renderer} {assemble(_SHADER, defines).text}"
    return gpu.volume((size,) * 3, 4, "f1", cached_array("noise", recipe, lambda: _bake(gpu, size, defines)), wrap=True)


def _bake(gpu: Gpu, size: int, defines: Defines) -> NDArray[np.uint8]:
    volume = gpu.volume((size,) * 3)
    gpu.dispatch(_SHADER, (size // 8, size // 8, size), {"u_volume": volume}, defines)
    raw = gpu.read(volume).astype(np.float32)
    some = raw[::3, ::3, ::3].reshape(-1, 4).astype(np.float64)
    scaled = (raw - some.mean(0).astype(np.float32)) * (DEVIATION / some.std(0)).astype(np.float32) + 0.5
    return np.asarray(scaled.clip(0, 1) * 255 + 0.5, np.uint8)
