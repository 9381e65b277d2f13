"""Cumulus; see media/heaps.glsl."""

import math

from cloudrender.gl.program import Inputs
from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies, Reading, tile_inputs
from cloudrender.passes.media.shape import Formed, Shape, usual_size_m
from cloudrender.passes.media.sources import CONGESTUS, CUMULUS
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_TOWERING_M = 2600  # from this thickness on, the large clouds are congestus
_USUAL_SIZE_M = 1150
_WARP_WIDTHS = 0.75  # as in media/plan/heaps.glsl
# In cells of the large clouds' tile:
_NOISE_CELLS = 28
_RELIEF_CELLS = 1.0
_HANG_CELLS = 3.2
_RIPE_CELLS = 7
_STEP_CELLS = 0.42


class Heaps:
    medium_shader, plan_shader, covering_share = "media/heaps.glsl", "media/plan/heaps.glsl", 0.15

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        usual_m = usual_size_m(_USUAL_SIZE_M, thickness_m / spec.usual_thickness_m) * dice.between(0.88, 1.2)
        self.size_m = size_m = spec.size or usual_m
        self.plan_cell_m = size_m / 4
        towers = thickness_m >= _TOWERING_M
        self.sources = (CONGESTUS, CUMULUS) if towers else (CUMULUS,)
        small = dice.between(0.42, 0.55) if towers else dice.between(0.6, 0.8)
        self._readings = (
            Reading.thrown(dice, 0, self.sources[0], 1.1 * size_m, 1, math.pi),
            Reading.thrown(dice, len(self.sources) - 1, CUMULUS, small * size_m, 0.72 * small, math.pi),
        )
        self._starts = dice.between(0, 1), dice.between(0, 1)
        self._day = dice.between(0.45, 0.85), dice.between(0, 1), dice.between(-0.5, 0.1), 0
        self._dryness, self._offset = dice.between(-0.1, 0.1), dice.between(0, 1)
        self._veils = dice.between(0.2, 2.2), dice.between(0.3, 0.7)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        tiles.bake([reading.share(shape, start) for reading, start in zip(self._readings, self._starts, strict=True)])
        cells_m = [reading.cell_m(shape) for reading in self._readings]
        period_m = _NOISE_CELLS * self._readings[0].tile_m / 256
        eddies = Eddies(period_m, turn_s=70, life_s=self.sources[0].life_s, offset=self._offset)
        inputs = {**tile_inputs(tiles, shape, self._readings, cells_m), **eddies.inputs(shape), "u_day": self._day}
        rarity, height = self._veils
        inputs["u_medium_veils"] = (
            1 / (_WARP_WIDTHS * self.size_m),
            rarity,
            height * shape.thickness_m,
            1.3 * cells_m[0],
        )
        return heaped(inputs, shape, cells_m[0], len(self.sources), self._dryness)


def heaped(inputs: Inputs, shape: Shape, cell_m: float, zoom: int, dryness: float) -> Formed:
    """Adds what media/heaped.glsl reads."""
    relief_m, hang_m = _RELIEF_CELLS * cell_m * max(shape.detail, 0.05), _HANG_CELLS * cell_m
    own = (relief_m, hang_m, 1 / (_RIPE_CELLS * cell_m), dryness)
    return Formed({**inputs, "u_medium_heaps": own, "u_medium_zoom": zoom}, _STEP_CELLS * cell_m, hang_m)
