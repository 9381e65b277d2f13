"""The uniforms of the shaders that forms share: tiles, eddies, waves and pouches."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Self

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.program import Inputs
from cloudrender.library import archive
from cloudrender.passes.dice import Dice
from cloudrender.passes.media.shape import Shape
from cloudrender.passes.media.sources import Source
from cloudrender.passes.media.tiles import Instant, Tiles

DEVIATION_CELLS = 3
"""Of a sheet in the library."""
_TURN_PERIOD = 64
_REBIRTH = np.array([23, 37, 11]) / _TURN_PERIOD
_TO_GRAIN = np.array([[2, 3, 6], [3, -6, 2], [6, 2, -3]])  # as in media/detail.glsl
_TO_WISPS = np.array([0.2, 0.3, 0.4])  # as in media/wisps.glsl
_POUCH_PERIOD = 32  # as in media/pouches.glsl
_SHEET_WARP_WIDTHS = 0.65  # as in media/plan/sheets.glsl
_TILT = (0.15, 0.37)


@dataclass(frozen=True)
class Reading:
    """One way of laying a tile over the ground."""

    tile: int
    source: Source
    cloud_m: float
    """The width that the run's typical cloud gets."""
    height: float = 1.0
    """That the run's highest tops get, in the layer's thickness."""
    turn_rad: float = 0.0
    stretch: float = 1.0
    """Across the run's wind; negative mirrors it."""
    offset: tuple[float, float] = (0.0, 0.0)

    @classmethod
    def thrown(cls, dice: Dice, tile: int, source: Source, cloud_m: float, height: float, most_turn_rad: float) -> Self:
        turn_rad, stretch = dice.between(-most_turn_rad, most_turn_rad), dice.sign() * dice.between(0.85, 1.15)
        return cls(tile, source, cloud_m, height, turn_rad, stretch, (dice.between(0, 1), dice.between(0, 1)))

    @property
    def tile_m(self) -> float:
        return self.cloud_m * self.source.clouds_across

    def cell_m(self, shape: Shape) -> float:
        """What a cell of the run becomes, near enough in any direction."""
        across_m, up_m = (
            self.tile_m / archive.SIDE,
            self.height * shape.thickness_m / archive.run(self.source.name).slices,
        )
        return min(math.sqrt(across_m * up_m), 1.3 * across_m, 1.3 * up_m)

    def frame(self, shape: Shape) -> NDArray[np.float64]:
        """From metres to tiles."""
        return np.diag([1, 1 / self.stretch]) @ shape.wind_frame(self.turn_rad) / self.tile_m

    def instant(self, shape: Shape, start: float) -> Instant:
        pace, loop = self.source.life_s / archive.run(self.source.name).duration_s, shape.loop
        earlier = (loop.late, pace * loop.lifetimes, tuple(self.frame(shape) @ loop.travel_m % 1)) if loop else None
        return Instant(start + pace * shape.lifetimes, earlier)


def tile_inputs(tiles: Tiles, shape: Shape, readings: Sequence[Reading], depth_units: Sequence[float]) -> Inputs:
    """`depth_units` says what the shader is to get for a cell of depth in each reading."""
    frames, places, scales = [], [], []
    for reading, depth_unit in zip(readings, depth_units, strict=True):
        run, height_m = archive.run(reading.source.name), reading.height * shape.thickness_m
        frame = reading.frame(shape)
        frames.append(frame.T.ravel())
        places.append([*(frame @ shape.place_m + reading.offset) % 1, *tiles.stack_span(reading.tile)])
        rise_m_per_s = reading.source.rise_m_per_s * height_m / (run.slices * run.cell_m[2])
        scales.append([depth_unit, 1 / height_m, reading.tile_m**2 / (archive.SIDE * run.cell_m[0]), rise_m_per_s])
    return {
        "u_medium_tiles": tiles.volume,
        "u_medium_tile_frames": frames,
        "u_medium_tile_places": places,
        "u_medium_tile_scales": scales,
    }


def mass_inputs(shape: Shape, reading: Reading) -> Inputs:
    """For media/plan/masses.glsl."""
    frame, loop = reading.frame(shape), shape.loop
    offset = frame @ shape.place_m + reading.offset
    earlier = offset + frame @ loop.travel_m if loop else offset
    return {
        "u_mass_frame": frame.T.ravel(),
        "u_mass_offsets": (*offset % 1, *earlier % 1),
        "u_mass_echo": loop.late if loop else 0,
    }


@dataclass(frozen=True)
class Eddies:
    period_m: float
    """Of the noise."""
    turn_s: float
    """In simulated time."""
    life_s: float
    offset: float
    squash: tuple[float, float, float] = (1, 1, 1)
    """Along the wind, across it, and up."""

    def inputs(self, shape: Shape) -> Inputs:
        along_wind = np.eye(3)
        along_wind[:2, :2] = shape.wind_frame()
        to_noise = _tilt(_TILT) @ np.diag(self.squash) @ along_wind / self.period_m
        origin = to_noise @ [*shape.place_m, -shape.base_m] + self.offset * np.array([1, 7, 19])
        turns, turn_s, rebirth = shape.lifetimes * self.life_s / self.turn_s % _TURN_PERIOD, self.turn_s, _REBIRTH
        wisps = _TO_WISPS * origin
        if loop := shape.loop:
            # Grain and wisps travel whole periods. Eddies live whole turns, and their rebirths make up their travel.
            travel = to_noise @ [*loop.travel_m, 0]
            whole = np.linalg.solve(_TO_GRAIN, np.round(_TO_GRAIN @ travel))
            count = max(round(abs(loop.lifetimes) * self.life_s / self.turn_s), 1)
            origin += loop.share * (travel - whole)
            wisps += loop.share * (_TO_WISPS * travel - np.round(_TO_WISPS * travel))
            turns, turn_s = loop.share * count, loop.lifetimes * self.life_s / count
            rebirth = (whole + np.round(count * _REBIRTH - whole)) / count
        return {
            "u_medium_to_noise": to_noise.T,
            "u_medium_noise_offset": (*origin % 1, turns),
            "u_medium_eddies": (1 / self.period_m, turn_s, min(shape.detail, 1.5), 0),
            "u_medium_rebirth": rebirth,
            "u_medium_wisp_offset": wisps % 1,
        }


class Waves:
    """A long train and a short one; see media/waves.glsl."""

    def __init__(self, dice: Dice, size_m: float, usual_most: float) -> None:
        self._size_m, turn_rad = size_m, dice.between(-0.7, 0.7)
        self._trains = [
            (dice.between(1.5, 3.0) * size_m, turn_rad),
            (dice.between(0.6, 1.1) * size_m, turn_rad + dice.between(-0.5, 0.5)),
        ]
        self._strength = usual_most * dice.between(0.4, 1)

    def inputs(self, shape: Shape, regions: tuple[float, float, float]) -> Inputs:
        strength = self._strength if shape.waves is None else 4.8 * shape.waves
        vectors = [shape.wind_frame(turn_rad)[0] / length_m for length_m, turn_rad in self._trains]
        return {
            "u_medium_waves": [(*vector, shape.turns(vector, per_lifetime=1), strength) for vector in vectors],
            "u_medium_regions": (1 / (_SHEET_WARP_WIDTHS * self._size_m), *regions),
        }


def pouch_inputs(shape: Shape, width_m: float) -> Inputs:
    offset = shape.turns(np.eye(2) / (_POUCH_PERIOD * width_m))
    return {"u_medium_pouches": (*offset, 1 / width_m, 0.8 * width_m * shape.mammatus)}


def _tilt(slopes: tuple[float, float]) -> NDArray[np.float64]:
    """A rotation whose third axis climbs by these slopes along the first two."""
    up = np.array([*slopes, 1]) / math.hypot(*slopes, 1)
    across = np.cross(up, [1, 0, 0]) / math.hypot(up[1], up[2])
    return np.array([np.cross(across, up), across, up])
