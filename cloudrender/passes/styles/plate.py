"""A still picture in front of the sky, and another behind the clouds."""

from pathlib import Path
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.pictures import cover, read_picture
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Scroll
from cloudrender.scene.sections.styles import Plate
from cloudrender.scene.spelling.colours import srgb_decoded
from cloudrender.timeline.state import FrameState

_DTYPES = {"uint8": "f1", "uint16": "nu2"}
_LARGEST_BACKDROP_PX = 8192


class PlateOverlay:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Plate, tile_size: tuple[int, int]) -> None:
        self._gpu, self._spec, self._size = gpu, spec, scene.output.size
        self._scroll = next((s for s in scene.clouds if isinstance(s, Scroll) and s.shadows != "none"), None)
        self._foreground = _foreground(spec, self._size)
        self._ground = np.broadcast_to(np.uint8(255), (*self._size[::-1], 1))
        if spec.shadow_mask:
            self._ground = np.round(255 * _grey(spec.shadow_mask, self._size)).astype(np.uint8)[..., None]
        self._tile = gpu.texture(tile_size, 4, _DTYPES[self._foreground.dtype.name])
        self._ground_tile = gpu.texture(tile_size, 1, "f1")
        self._tile_origin_px: tuple[int, int] | None = None
        self._targets: dict[str, moderngl.Texture] = {}
        self._backdrop = self._load_backdrop(spec.backdrop) if spec.backdrop else None

    def inputs(self, state: FrameState, inputs: Inputs) -> Inputs:
        scroll, video_s = self._scroll, state.video_s
        return {
            "u_plate_shadow": self._spec.shadow.at(video_s),
            "u_scroll": (scroll.height.at(video_s), scroll.perspective.at(video_s)) if scroll else None,
            "u_backdrop": self._backdrop,
            "u_backdrop_per_px": np.divide(1, self._size),
            "u_backdrop_gain": 1 / inputs["u_exposure_gain"],
        }

    def draw(self, picture: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        if self._tile_origin_px != inputs["u_tile_origin_px"]:
            left, top = self._tile_origin_px = inputs["u_tile_origin_px"]
            for tile, pixels in ((self._tile, self._foreground), (self._ground_tile, self._ground)):
                part = pixels[top : top + tile.height, left : left + tile.width]
                tile.write(part.tobytes(), viewport=(0, 0, part.shape[1], part.shape[0]))
        if picture.dtype not in self._targets:
            self._targets[picture.dtype] = self._gpu.texture(picture.size, 4, picture.dtype)
        target = self._targets[picture.dtype]
        inputs = {**inputs, "u_picture": picture, "u_plate": self._tile, "u_plate_ground": self._ground_tile}
        defines = {"LINEAR": encoding == "linear", "SCROLL_GROUND": self._scroll is not None}
        self._gpu.draw("styles/plate.frag", target, inputs, defines)
        return target

    def _load_backdrop(self, path: Path) -> moderngl.Texture:
        shrink = max(1, max(self._size) / _LARGEST_BACKDROP_PX)
        width, height = (max(1, round(side / shrink)) for side in self._size)
        pixels = cover(read_picture(path), (width, height))
        white = np.iinfo(pixels.dtype).max
        linear = np.array([srgb_decoded(level, white) for level in range(white + 1)], np.float16)
        return self._gpu.texture((width, height), 4, "f2", linear[pixels])


def _foreground(spec: Plate, size: tuple[int, int]) -> NDArray[Any]:
    whole = read_picture(spec.image)
    if spec.mask:
        pixels = np.array(cover(whole, size))
        pixels[..., 3] = np.round(pixels[..., 3] * _grey(spec.mask, size))
        return pixels
    if whole[..., 3].min() == np.iinfo(whole.dtype).max:
        raise InputError(
            f"{spec.image}: plate.image has no transparent pixel, so no sky would show. "
            "Erase its sky and save it as a PNG, or give plate.mask: a picture that is black where the sky is."
        )
    return cover(whole, size)


def _grey(path: Path, size: tuple[int, int]) -> NDArray[np.float32]:
    """A mask from 0 to 1. Transparent counts as black."""
    pixels = cover(read_picture(path, as_colour=False), size)
    white = np.float32(np.iinfo(pixels.dtype).max)
    return np.asarray(pixels[..., :3].mean(-1, dtype=np.float32) / white * (pixels[..., 3] / white))
