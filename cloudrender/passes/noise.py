"""The tileable noise volume that shapes clouds, baked once and cached on disk."""

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import assemble

SIZE = 128
DEVIATION = 1 / 6
_SHADER = "noise/bake.comp"


def noise_volume(gpu: Gpu) -> moderngl.Texture3D:
    """Red is inverted Worley fBm (billows), green Perlin-Worley fBm (wisps), blue and alpha Perlin fBm (swirl).

    The largest features repeat eight times across it. Each channel has mean 0.5 and standard deviation `DEVIATION`.
    """

    def load() -> moderngl.Texture3D:
        recipe = f"{SIZE} {DEVIATION} {gpu.device.renderer} {assemble(_SHADER, {}).text}"
        return gpu.volume((SIZE,) * 3, 4, "f1", cached_array("noise", recipe, lambda: _bake(gpu)), wrap=True)

    return gpu.shared("noise/volume", load)


def _bake(gpu: Gpu) -> NDArray[np.uint8]:
    volume = gpu.volume((SIZE,) * 3)
    gpu.dispatch(_SHADER, (SIZE // 8, SIZE // 8, SIZE), {"u_volume": volume})
    raw = gpu.read(volume).astype(np.float32)
    some = raw[::3, ::3, ::3].reshape(-1, 4).astype(np.float64)
    scaled = (raw - some.mean(0).astype(np.float32)) * (DEVIATION / some.std(0)).astype(np.float32) + 0.5
    return np.asarray(scaled.clip(0, 1) * 255 + 0.5, np.uint8)
