"""The shape of the land, as the tables and numbers that shaders/ground/terrain.glsl reads."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.ground.erosion import eroded_tile
from cloudrender.passes.ground.fields import Field, blurred, enlarged, noise, random_field
from cloudrender.passes.ground.tables import baked
from cloudrender.scene.sections.ground import Hills, Mountains, Plain

_TILE_CELLS = 1024
_VALLEYS_A_TILE = 10
_REGION_CELLS = 256
_REGION_TILES = 16  # as in terrain.glsl


@dataclass(frozen=True)
class Relief:
    table: Field
    """See `described`."""
    regions: Field
    """Over many tiles: how far the tile is bent east and north, a factor on its heights, and a shift of its woods."""
    size_m: tuple[float, float]
    origin_uv: tuple[float, float]
    floor_m: float
    """The altitude of height 0."""
    height_m: float
    """Of height 1."""
    near_height_m: float
    """The same at the origin, where the land is kept low so that the view is open."""
    knoll_m: float = 0.0
    """The hill that is added at the origin."""
    rockiness: float = 1.0
    """A factor on the ribs and crags that are added to steep slopes."""
    colours: NDArray[np.uint8] | None = None
    """In sRGB, over the same land as the table."""


def procedural_relief(spec: Plain | Hills | Mountains) -> Relief:
    table = baked(spec.type, lambda: described(_weathered(spec.type)), "erosion relief")
    row, column = _hilltop(_tile(), spec.seed)
    regions = _regions(spec.seed)
    hilltop = float(table[row, column, 0] * regions[0, 0, 2])
    near_height_m = min(spec.height, 0.7 * spec.lookout / hilltop)
    return Relief(
        table=table,
        regions=regions,
        size_m=(spec.spacing * _VALLEYS_A_TILE,) * 2,
        origin_uv=((column + 0.5) / _TILE_CELLS, (row + 0.5) / _TILE_CELLS),
        floor_m=-spec.lookout,
        height_m=spec.height,
        near_height_m=near_height_m,
        knoll_m=spec.lookout - near_height_m * hilltop,
    )


def described(heights: Field) -> Field:
    """Heights; how late woods come (0 to 1, evenly spread); and the slope a tile, at twice its angle.

    Doubling the angle makes the two sides of a ridge agree, so the vector does not vanish on crests.
    """
    rows, columns = heights.shape
    east, north = ((np.roll(heights, -1, axis) - np.roll(heights, 1, axis)) * (columns / 2) for axis in (1, 0))
    steepness = np.sqrt(blurred(east * east + north * north, 3)) + np.float32(1e-6)
    doubled = [blurred(part, 2) for part in (east * east - north * north, 2 * east * north)]
    scale = steepness / (np.hypot(*doubled) + 0.1 * steepness * steepness)
    patches = np.tile(noise(_TILE_CELLS, 32, 7, 5, 0.72), (-(-rows // _TILE_CELLS), -(-columns // _TILE_CELLS)))
    open_land = patches[:rows, :columns] - steepness / steepness.mean()
    spread = (open_land - open_land.mean()) / (open_land.std() + 1e-6)
    return np.stack([heights, 0.5 + 0.5 * np.tanh(0.85 * spread), *(1.1 * scale * part for part in doubled)], -1)


def _tile() -> Field:
    return baked("tile", lambda: eroded_tile(_TILE_CELLS), "erosion")


def _weathered(kind: str) -> Field:
    heights = _tile()
    broad = enlarged(blurred(heights[::4, ::4], 6), heights.shape)
    if kind == "mountains":
        # One massif far above the rest would give the tile away, so the others are raised toward it.
        tops = enlarged(blurred(_highest_within(heights[::16, ::16], 4), 24), heights.shape)
        # Glaciers widen and fill the valleys, and leave the crests sharp.
        hollow = np.clip((broad - heights) * 40 + 0.35, 0, 1) * np.clip(1.5 - 2 * heights, 0, 1)
        heights = heights + hollow * (blurred(heights, 14) - heights)
        heights = heights * (heights + 0.2) / (heights + 0.5) / (tops + 0.1)
        return np.asarray(heights / heights.max())
    soft = blurred(heights, 8)
    heights = 0.7 * soft + 0.3 * broad if kind == "hills" else 0.35 * soft + 0.65 * broad
    return np.asarray(heights * heights / (heights + 0.12) * 1.12)


def _highest_within(heights: Field, cells: int) -> Field:
    for axis in (0, 1):
        heights = np.max([np.roll(heights, shift, axis) for shift in range(-cells, cells + 1)], 0)
    return heights


def _hilltop(heights: Field, seed: int) -> tuple[int, int]:
    """The row and column of a low top that stands clear of its neighbours."""
    coarse = heights[::4, ::4]
    tops = np.argwhere((coarse == _highest_within(coarse, 4)) & (coarse > 0.1) & (coarse < 0.45))
    row, column = tops[int(random_field((1,), seed)[0] * len(tops))]
    return 4 * int(row), 4 * int(column)


def _regions(seed: int) -> Field:
    def smooth(cells: int, channel: int, octaves: int) -> Field:
        return noise(_REGION_CELLS, cells, 100 + 4 * seed + channel, octaves, 0.45)

    bends = [0.3 * smooth(_REGION_TILES // 4, channel, 3) for channel in (0, 1)]
    ranges = smooth(2 * _REGION_TILES, 2, 2)
    offset = (np.arange(_REGION_CELLS) + _REGION_CELLS // 2) % _REGION_CELLS - _REGION_CELLS // 2
    home = np.exp(-(offset**2 + offset[:, None] ** 2) / 12**2)  # the land in sight of the origin has its full height
    heights = 0.78 + 0.22 * np.tanh(0.7 * ranges + 1.5 * home)
    woods = 0.09 * smooth(4 * _REGION_TILES, 3, 2)
    return np.stack([*(bend - bend[0, 0] for bend in bends), heights, woods], -1).astype(np.float32)
