"""Stratocumulus, stratus, altocumulus and fog; see media/sheets.glsl."""

import math
from dataclasses import dataclass

import numpy as np

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies, Reading, tile_inputs
from cloudrender.passes.media.shape import Formed, Shape, usual_size_m
from cloudrender.passes.media.sources import BILLOWS, CELLS, DECK, Source
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_DEVIATION_CELLS = 3  # of a sheet in the library


@dataclass(frozen=True)
class Genus:
    """Moisture is in deviations of a tile's moistest level."""

    usual_size_m: float
    coarse: tuple[Source, ...]
    """The runs that a day picks its large cells from."""
    fine: tuple[Source, ...]
    contrast: float
    """Of the cells."""
    eddies: float
    full_excess: float
    """At which the cloud has its whole extinction."""
    veil: float
    """The density of the haze between cells."""
    lift: float
    """The share of the layer's thickness through which the sheet rises and falls."""
    most_waves: float
    pooling: float = 0.0
    steps: int = 20
    """From base to top."""


GENERA = {
    "altocumulus": Genus(380, (CELLS, CELLS, BILLOWS), (BILLOWS, CELLS), 1.0, 0.36, 3.2, 0.02, 0.3, 0.9, steps=14),
    "stratocumulus": Genus(620, (DECK,), (CELLS, BILLOWS, DECK), 1.25, 0.6, 2.6, 0.005, 0.25, 0.9),
    "stratus": Genus(1300, (DECK,), (BILLOWS,), 0.5, 0.45, 5.0, 0.08, 0.2, 0.4),
    "fog": Genus(380, (DECK,), (BILLOWS,), 0.6, 0.4, 3.0, 0.1, 0.3, 0.3, pooling=9.0, steps=12),
}


class Sheets:
    medium_shader, plan_shader, covering_share = "media/sheets.glsl", "media/plan/sheets.glsl", 0.15

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self._genus = genus = GENERA[spec.type]
        usual_m = usual_size_m(genus.usual_size_m, thickness_m / spec.usual_thickness_m) * dice.between(0.75, 1.35)
        self.size_m = size_m = spec.size or usual_m
        self.plan_cell_m = size_m / 3
        coarse, fine = (runs[int(dice.between(0, len(runs)))] for runs in (genus.coarse, genus.fine))
        self.sources = tuple(dict.fromkeys((coarse, fine)))
        self._readings = (
            Reading.thrown(dice, 0, coarse, 1.4 * size_m, 1, 0.5),
            Reading.thrown(dice, len(self.sources) - 1, fine, dice.between(0.5, 0.68) * size_m, 1, 0.9),
        )
        self._starts = dice.between(0, 1), dice.between(0, 1)
        self._day = dice.between(0.7, 1.3), dice.between(0, 1), dice.between(0.1, 1.0), 0
        self._wavelength_m, self._wave_turn_rad = dice.between(2.2, 4.5) * size_m, dice.between(-0.7, 0.7)
        self._waves, self._offset = genus.most_waves * dice.between(0.1, 1), dice.between(0, 1)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        genus = self._genus
        tiles.bake([reading.share(shape, start) for reading, start in zip(self._readings, self._starts, strict=True)])
        squash = (0.8, 1, math.sqrt(max(self.size_m / shape.thickness_m, 1)))
        eddies = Eddies(1.6 * self.size_m, 150, self.sources[0].life_s, self._offset, squash)
        wave_vector = shape.wind_frame(self._wave_turn_rad)[0] / self._wavelength_m
        inputs = {
            **tile_inputs(tiles, shape, self._readings, [genus.contrast / _DEVIATION_CELLS] * 2),
            **eddies.inputs(shape),
            "u_day": self._day,
            "u_medium_sheet": (genus.eddies * shape.detail, 1 / genus.full_excess, genus.veil, genus.lift),
            "u_medium_waves": (*wave_vector, (np.dot(wave_vector, shape.place_m) + shape.lifetimes) % 1, self._waves),
            "u_medium_pooling": genus.pooling,
        }
        return Formed(inputs, min(shape.thickness_m, self.size_m) / genus.steps)
