"""Cuts a large picture into equal tiles, and puts them together again."""

import math
from collections.abc import Iterator
from dataclasses import dataclass
from typing import Any

import moderngl
from numpy.typing import NDArray

from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs

LARGEST_TILE_PX = (2048, 1088)
# Each medium has buffers of a tile's size. The largest picture that is left whole, and the tiles of larger ones:
_CROWDED_WHOLE_PX, _CROWDED_TILE_PX = (1280, 736), (704, 576)
_BYTES_A_PIXEL = 16
_ALIGNMENT_PX = 32  # block-wise passes then see the same blocks, however the picture is cut

ExposedTiles = Iterator[tuple[list[moderngl.Texture], Inputs]]
"""Each tile's light, and its extra outputs if they were asked for; and what the display reads with them."""


@dataclass(frozen=True)
class Tiles:
    size_px: tuple[int, int]
    origins_px: list[tuple[int, int]]

    @classmethod
    def covering(cls, picture_px: tuple[int, int], whole: bool = False, crowded: bool = False) -> "Tiles":
        largest_px = min(LARGEST_TILE_PX, _CROWDED_WHOLE_PX) if crowded else LARGEST_TILE_PX
        if whole or (max(picture_px) <= max(largest_px) and math.prod(picture_px) <= math.prod(largest_px)):
            return cls(picture_px, [(0, 0)])
        largest_px = min(largest_px, _CROWDED_TILE_PX) if crowded else largest_px
        width, height = (_side(side, most) for side, most in zip(picture_px, largest_px, strict=True))
        origins = [(x, y) for y in range(0, picture_px[1], height) for x in range(0, picture_px[0], width)]
        return cls((width, height), origins)

    @property
    def apron_px(self) -> int:
        """How far past a tile's edges the film is exposed."""
        return _ALIGNMENT_PX if len(self.origins_px) > 1 else 0

    @property
    def covered_px(self) -> tuple[int, int]:
        """By all together, which is the picture or a little more."""
        return self.origins_px[-1][0] + self.size_px[0], self.origins_px[-1][1] + self.size_px[1]

    @property
    def bytes(self) -> int:
        """Of one tile's light."""
        return _BYTES_A_PIXEL * math.prod(self.size_px)

    @property
    def exposed_px(self) -> tuple[int, int]:
        return padded(self.size_px[0] + 2 * self.apron_px), padded(self.size_px[1] + 2 * self.apron_px)


def paste(picture: NDArray[Any], origin_px: tuple[int, int], tile: NDArray[Any]) -> None:
    """What reaches past the picture's edges or channels is dropped."""
    place = picture[origin_px[1] : origin_px[1] + tile.shape[0], origin_px[0] : origin_px[0] + tile.shape[1]]
    for channel in range(place.shape[2]):  # numpy copies whole planes several times faster than short runs
        place[..., channel] = tile[: place.shape[0], : place.shape[1], channel]


def _side(whole_px: int, most_px: int) -> int:
    count = math.ceil(whole_px / most_px)
    return whole_px if count == 1 else math.ceil(whole_px / count / _ALIGNMENT_PX) * _ALIGNMENT_PX
