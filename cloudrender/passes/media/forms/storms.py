"""Cumulonimbus; see media/storms.glsl."""

import math
from dataclasses import replace

import numpy as np

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.heaps import CUMULI, Rags, heaped
from cloudrender.passes.media.forms.uniforms import Eddies, Reading, pouch_inputs, tile_inputs
from cloudrender.passes.media.plan import PATTERN_PERIOD
from cloudrender.passes.media.shape import Form, Formed, Shafts, Shape, usual_size_m
from cloudrender.passes.media.sources import STORMS
from cloudrender.passes.media.tiles import Instant, Tiles
from cloudrender.scene.sections.genera import Cloud

_USUAL_SIZE_M = 8800
# Of each species: its ages at the clip's start, and how frozen it is.
_SPECIES = {None: ((0.58, 0.76), 1), "capillatus": ((0.6, 0.75), 1), "calvus": ((0.32, 0.38), 0.45)}
_SECOND_AGE = 0.7  # by which the other storm is ahead
_BUILD = replace(CUMULI, relief_cells=1.35, hang_cells=2.5, insets=(-0.5, -0.6), rags=Rags(0.7, 1.8, 0.25, 0.04))
_FOOT_TILES, _HEAD_TILES = (0.03, 0.07), (0.06, 0.11)  # by which they are widened
_SHEARED = (0.92, 1, 1.05)


class Storms(Form):
    medium_shader, plan_shader = "media/storms.glsl", "media/plan/storms.glsl"
    is_distant = True
    amounts = ((0, 0), (0.02, 0.06), (0.1, 0.27), (1, 0.85))
    shafts = Shafts(height=0.2, full_density=1.0, streaks=0.3, heaviest_per_m=0.008)

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self.size_m = size_m = spec.size or usual_size_m(_USUAL_SIZE_M, thickness_m / spec.usual_thickness_m)
        self.plan_cell_m = size_m / 16
        self.sources = STORMS[:: dice.sign()]
        self._reading = Reading(0, self.sources[0], size_m, height=1.08)
        ages, frozen = _SPECIES[spec.kind[1]]
        self._age, self._offset = dice.between(*ages), dice.between(0, 1)
        self._anvil = frozen, dice.between(0, math.tau), dice.between(*_FOOT_TILES), frozen * dice.between(*_HEAD_TILES)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        ages = self._age + np.array([0, _SECOND_AGE])
        earlier = (shape.loop.late, shape.loop.lifetimes, (0, 0)) if shape.loop else None
        tiles.bake([Instant(age + shape.lifetimes, earlier) for age in ages])
        cell_m = self._reading.cell_m(shape)
        eddies = Eddies(
            0.8 * self.size_m, turn_s=80, life_s=self.sources[0].life_s, offset=self._offset, squash=_SHEARED
        )
        inputs = {
            **tile_inputs(tiles, shape, [self._reading] * 2, [cell_m] * 2),
            **eddies.inputs(shape),
            **pouch_inputs(shape, 0.075 * self.size_m),
            "u_storm_lives": (ages + (0 if shape.loop else shape.lifetimes)) % PATTERN_PERIOD,
            "u_storm_tile": self.sources[0].clouds_across,
            "u_medium_storm_stride": tiles.stack_span(1)[0] - tiles.stack_span(0)[0],
            "u_medium_anvil": self._anvil,
        }
        return heaped(inputs, shape, _BUILD, 1.1 * cell_m, dryness=-0.3)
