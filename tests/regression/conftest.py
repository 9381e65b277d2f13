from pathlib import Path

import numpy as np
import pytest

from cloudrender.output.exr import encode_exr
from cloudrender.output.png import encode_png


@pytest.fixture
def save(tmp_path):
    def save(name, pixels):
        path = tmp_path / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(encode_exr(pixels) if path.suffix == ".exr" else encode_png(pixels))
        return Path(name)

    return save


@pytest.fixture
def sky():
    """A 96x64 blue gradient with a soft white blob."""
    y, x = np.mgrid[:64, :96]
    blue = np.array([70, 120, 200]) + y[..., None] * np.array([1.2, 0.9, 0.4])
    cloud = np.exp(-(((x - 60) / 18) ** 2 + ((y - 25) / 9) ** 2))[..., None]
    return (blue * (1 - cloud) + 245 * cloud).astype(np.uint8)


@pytest.fixture
def patched(sky):
    """`sky` with a black 8x8 patch at x=21, y=13."""
    pixels = sky.copy()
    pixels[13:21, 21:29] = 0
    return pixels
