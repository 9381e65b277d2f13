"""Takes the noise out of a picture with Intel Open Image Denoise."""

from importlib.util import find_spec

import moderngl
import numpy as np

from cloudrender.errors import MachineError
from cloudrender.gl.gpu import Gpu


def require_denoiser() -> None:
    if not find_spec("pyoidn"):
        raise MachineError("render.denoise needs the `denoise` extra: in a clone, run `pip install '.[denoise]'`.")


def denoise(gpu: Gpu, light: moderngl.Texture, cloud: moderngl.Texture | None) -> None:
    """In place. Alpha stays as it is. The opacity of `cloud` has little noise, and keeps the outlines sharp."""
    import pyoidn

    pixels = gpu.read(light)
    outlines = cloud and np.repeat(gpu.read(cloud)[..., 3:].clip(0, 1), 3, -1)
    try:
        pixels[..., :3] = pyoidn.denoise(np.maximum(pixels[..., :3], 0), albedo=outlines, hdr=True)
    except RuntimeError as error:
        raise MachineError(f"The denoiser failed ({error}). Leave out render.denoise.") from None
    light.write(pixels)
