"""A picture in front of the sky, and another behind the clouds."""

import logging
from functools import cache
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import InputError
from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.pictures import cover
from cloudrender.passes.styles.footage import Footage
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Scroll
from cloudrender.scene.sections.styles import Plate
from cloudrender.scene.spelling.colours import srgb_decoded
from cloudrender.timeline.state import FrameState

_DTYPES = {"uint8": "f1", "uint16": "nu2"}
_LARGEST_BACKDROP_PX = 8192


class PlateOverlay:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Plate, tile_size: tuple[int, int]) -> None:
        self._gpu, self._spec, self._size, self._fps = gpu, spec, scene.output.size, scene.output.fps
        self._scroll = next((s for s in scene.clouds if isinstance(s, Scroll) and s.shadows != "none"), None)
        self._footage = {
            key: Footage(source, self._fps, as_colour=not key.endswith("mask"))
            for key in ("image", "mask", "shadow_mask", "backdrop")
            if (source := getattr(spec, key))
        }
        self._index: int | None = None
        self._mask: NDArray[np.float32] | None = None
        self._ground = np.broadcast_to(np.uint8(255), (*self._size[::-1], 1))
        self._tile_size = tile_size
        self._tiles: dict[str, moderngl.Texture] = {}  # by type: the files of a sequence may differ in depth
        self._ground_tile = gpu.texture(tile_size, 1, "f1")
        self._tile_origin_px: tuple[int, int] | None = None
        self._targets: dict[str, moderngl.Texture] = {}
        shrink = max(1, max(self._size) / _LARGEST_BACKDROP_PX)
        width, height = (max(1, round(side / shrink)) for side in self._size)
        self._backdrop = gpu.texture((width, height), 4, "f2") if spec.backdrop else None

    def inputs(self, state: FrameState, inputs: Inputs) -> Inputs:
        self._load(round(state.video_s * self._fps))
        scroll, video_s = self._scroll, state.video_s
        return {
            "u_plate_shadow": self._spec.shadow.at(video_s),
            "u_scroll": (scroll.height.at(video_s), scroll.perspective.at(video_s)) if scroll else None,
            "u_backdrop": self._backdrop,
            "u_backdrop_per_px": np.divide(1, self._size),
            "u_backdrop_gain": 1 / inputs["u_exposure_gain"],
        }

    def draw(self, picture: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        dtype = _DTYPES[self._foreground.dtype.name]
        if dtype not in self._tiles:
            self._tiles[dtype] = self._gpu.texture(self._tile_size, 4, dtype)
        plate = self._tiles[dtype]
        if self._tile_origin_px != inputs["u_tile_origin_px"]:
            left, top = self._tile_origin_px = inputs["u_tile_origin_px"]
            for tile, pixels in ((plate, self._foreground), (self._ground_tile, self._ground)):
                part = pixels[top : top + tile.height, left : left + tile.width]
                tile.write(part.tobytes(), viewport=(0, 0, part.shape[1], part.shape[0]))
        if picture.dtype not in self._targets:
            self._targets[picture.dtype] = self._gpu.texture(picture.size, 4, picture.dtype)
        target = self._targets[picture.dtype]
        inputs = {**inputs, "u_picture": picture, "u_plate": plate, "u_plate_ground": self._ground_tile}
        defines = {"LINEAR": encoding == "linear", "SCROLL_GROUND": self._scroll is not None}
        self._gpu.draw("styles/plate.frag", target, inputs, defines)
        return target

    def _load(self, index: int) -> None:
        """Stills are read once."""
        if index == self._index:
            return
        fresh = {
            key: footage.at(index) for key, footage in self._footage.items() if footage.moves or self._index is None
        }
        if "image" in fresh:
            if self._index is None and not self._spec.mask:
                self._check_shows_sky(fresh["image"])
            self._image = cover(fresh["image"], self._size)
        if "mask" in fresh:
            self._mask = _grey(fresh["mask"], self._size)
        if "image" in fresh or "mask" in fresh:
            self._foreground = self._image if self._mask is None else _masked(self._image, self._mask)
        if "shadow_mask" in fresh:
            self._ground = np.round(255 * _grey(fresh["shadow_mask"], self._size)).astype(np.uint8)[..., None]
        if "backdrop" in fresh and self._backdrop:
            pixels = cover(fresh["backdrop"], self._backdrop.size)
            self._backdrop.write(_linear_levels(np.iinfo(pixels.dtype).max)[pixels].tobytes())
        self._index = index
        if fresh:
            self._tile_origin_px = None

    def _check_shows_sky(self, pixels: NDArray[Any]) -> None:
        """In a moving plate, something may hide the sky for a while."""
        if pixels[..., 3].min() < np.iinfo(pixels.dtype).max:
            return
        problem = (
            f"{self._spec.image}: plate.image has no transparent pixel, so no sky would show. "
            "Erase its sky and save it as a PNG, or give plate.mask: a picture that is black where the sky is."
        )
        if not self._footage["image"].moves:
            raise InputError(problem)
        logging.getLogger(__name__).warning(problem)


@cache
def _linear_levels(white: int) -> NDArray[np.float16]:
    return np.array([srgb_decoded(level, white) for level in range(white + 1)], np.float16)


def _masked(pixels: NDArray[Any], mask: NDArray[np.float32]) -> NDArray[Any]:
    masked = np.array(pixels)
    masked[..., 3] = np.round(pixels[..., 3] * mask)
    return masked


def _grey(picture: NDArray[Any], size: tuple[int, int]) -> NDArray[np.float32]:
    """A mask from 0 to 1. Transparent counts as black."""
    pixels = cover(picture, size)
    white = np.float32(np.iinfo(pixels.dtype).max)
    return np.asarray(pixels[..., :3].mean(-1, dtype=np.float32) / white * (pixels[..., 3] / white))
