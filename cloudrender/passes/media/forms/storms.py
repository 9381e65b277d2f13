"""Cumulonimbus; see media/storms.glsl."""

import math

import numpy as np

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.heaps import heaped
from cloudrender.passes.media.forms.uniforms import Eddies, Reading, tile_inputs
from cloudrender.passes.media.plan import PATTERN_PERIOD
from cloudrender.passes.media.shape import Formed, Shape, usual_size_m
from cloudrender.passes.media.sources import CUMULUS, STORMS
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_USUAL_SIZE_M = 8000
_MATURE_AGES = (0.42, 0.64)


class Storms:
    medium_shader, plan_shader, covering_share = "media/storms.glsl", "media/plan/storms.glsl", 0.15

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self.size_m = size_m = spec.size or usual_size_m(_USUAL_SIZE_M, thickness_m / spec.usual_thickness_m)
        self.plan_cell_m = size_m / 16
        self.sources = (*STORMS[:: dice.sign()], CUMULUS)
        self._readings = (
            Reading(0, self.sources[0], size_m, height=1.05),
            Reading.thrown(dice, 2, CUMULUS, dice.between(0.22, 0.3) * size_m, dice.between(0.22, 0.3), math.pi),
        )
        self._age, self._start, self._offset = dice.between(*_MATURE_AGES), dice.between(0, 1), dice.between(0, 1)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        lives = (shape.lifetimes + self._age + np.array([0, 0.7])) % PATTERN_PERIOD
        tiles.bake([*lives, self._readings[1].share(shape, self._start + 3 * shape.lifetimes)])
        cells_m = [reading.cell_m(shape) for reading in self._readings]
        eddies = Eddies(0.33 * self.size_m, turn_s=80, life_s=self.sources[0].life_s, offset=self._offset)
        inputs = {
            **tile_inputs(tiles, shape, self._readings, cells_m),
            **eddies.inputs(shape),
            "u_storm_lives": lives,
            "u_storm_tile": self.sources[0].clouds_across,
            "u_medium_storm_stride": tiles.stack_span(1)[0] - tiles.stack_span(0)[0],
        }
        return heaped(inputs, shape, 0.75 * cells_m[0], zoom=3, dryness=0)
