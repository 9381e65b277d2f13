"""Layers of cells: stratocumulus, stratus, altocumulus, cirrocumulus and fog; see media/sheets.glsl."""

import math
from dataclasses import dataclass, replace

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import DEVIATION_CELLS, Eddies, Reading, Waves, pouch_inputs, tile_inputs
from cloudrender.passes.media.shape import Form, Formed, Shafts, Shape, usual_size_m
from cloudrender.passes.media.sources import BILLOWS, CELLS, DECK, Source
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_NO_SCRAPS = (-20.0, -20.0)
_BANDS_M = (9000, 17_000)  # from one broad band to the next


@dataclass(frozen=True)
class Build:
    """Moisture is in deviations of a tile's moistest level. The day picks from each pair."""

    usual_size_m: float
    coarse: tuple[Source, ...]
    """The runs that a day picks its large cells from."""
    fine: tuple[Source, ...]
    contrast: float
    """Of the cells."""
    eddies: float
    full_excess: tuple[float, float]
    """At which the cloud has its whole extinction."""
    veil: float
    """The density of the haze between cells."""
    most_waves: float
    lift: float = 0.25
    """The share of the layer's thickness through which the sheet rises and falls."""
    patchiness: tuple[float, float] = (1.0, 1.9)
    calm: tuple[float, float] = (-1.2, 0.2)
    scraps: tuple[float, float] = _NO_SCRAPS
    apartness: float = 0.0
    onset: float = 0.08
    """The share of the full water below which droplets are small, and edges soft."""
    thinning: float = 0.0
    """The logarithm of by how much the poorest regions have fewer droplets."""
    pooling: float = 0.0
    feels_land: bool = True
    steps: int = 24
    """From base to top."""
    noise_widths: float = 1.5
    """The period of the eddies' noise, in cloud widths."""
    shafts: Shafts = Form.shafts


ALTOCUMULUS = Build(
    usual_size_m=540,
    coarse=(CELLS,),
    fine=(CELLS,),
    contrast=1.55,
    eddies=1.6,
    full_excess=(5.6, 9.5),
    veil=0.05,
    most_waves=2.2,
    lift=0.36,
    patchiness=(1.8, 2.6),
    calm=(-2.0, -0.5),
    apartness=0.3,
    onset=0.5,
    thinning=1.4,
    noise_widths=3.4,
    shafts=replace(Form.shafts, full_density=0.09),
)
STRATOCUMULUS = Build(
    usual_size_m=880,
    coarse=(DECK,),
    fine=(CELLS, DECK),
    contrast=1.4,
    eddies=1.75,
    full_excess=(4.2, 8),
    onset=0.08,
    thinning=1.6,
    veil=0.02,
    most_waves=1.5,
    lift=0.5,
    calm=(-1.8, -0.3),
    scraps=(-3.8, -1.5),
    steps=28,
    noise_widths=2.4,
)
SHELVES = replace(
    STRATOCUMULUS,
    contrast=1.4,
    eddies=1.35,
    full_excess=(2.2, 3.6),
    thinning=0,
    veil=0.01,
    onset=0.08,
    most_waves=0.4,
    patchiness=(1.6, 2.4),
    calm=(-1.6, -0.2),
    scraps=_NO_SCRAPS,
    feels_land=False,
    steps=14,
    noise_widths=2.2,
)
"""Where heaps meet stable air and spread out: stratocumulus cumulogenitus."""
VELUM = replace(SHELVES, eddies=1.05, full_excess=(3, 4.5), onset=0.2, calm=(-0.2, 1.0))
"""The smooth, thin sheets round a storm."""
CIRROCUMULUS = Build(
    170, (CELLS, BILLOWS), (BILLOWS,), 1.1, 0.3, (3.2, 5), 0.03, 1.2, calm=(-2.5, -1.5), apartness=1.3, steps=10
)
STRATUS = Build(1300, (DECK,), (BILLOWS,), 0.5, 0.45, (5, 5), 0.08, 0.4, 0.2, patchiness=(0.6, 1.0), steps=20)
FOG = Build(380, (DECK,), (BILLOWS,), 0.6, 0.4, (3, 3), 0.1, 0.3, 0.3, patchiness=(0.7, 1.3), pooling=9.0, steps=12)


class Sheets(Form):
    medium_shader, plan_shader = "media/sheets.glsl", "media/plan/sheets.glsl"

    def __init__(self, build: Build, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self._build, self.shafts, self.feels_land = build, build.shafts, build.feels_land
        usual_m = usual_size_m(build.usual_size_m, thickness_m / spec.usual_thickness_m) * dice.between(0.9, 1.9)
        self.size_m = size_m = spec.size or usual_m
        self.plan_cell_m = size_m / 3
        self.sources = coarse, fine = [runs[int(dice.between(0, len(runs)))] for runs in (build.coarse, build.fine)]
        self._readings = (
            Reading.thrown(dice, 0, coarse, 1.4 * size_m, 1, 0.5),
            Reading.thrown(dice, 1, fine, dice.between(0.42, 0.62) * size_m, 1, 0.9),
        )
        self._starts = dice.between(0, 1), dice.between(0, 1)
        self._day = (
            dice.between(*build.patchiness),
            dice.between(0.2, 1),
            build.apartness,
            size_m / dice.between(*_BANDS_M),
        )
        self._regions = dice.between(0, 0.9), dice.between(*build.calm), dice.between(*build.scraps)
        self._waves, self._offset = Waves(dice, size_m, build.most_waves), dice.between(0, 1)
        self._streakiness, self._full_excess = dice.between(0.55, 0.95), dice.between(*build.full_excess)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        build = self._build
        tiles.bake([reading.instant(shape, start) for reading, start in zip(self._readings, self._starts, strict=True)])
        squash = (self._streakiness, 1, 1.35 * math.sqrt(max(self.size_m / shape.thickness_m, 1)))
        eddies = Eddies(build.noise_widths * self.size_m, 150, self.sources[0].life_s, self._offset, squash)
        leaning, calm, scraps = self._regions
        inputs = {
            **tile_inputs(tiles, shape, self._readings, [build.contrast / DEVIATION_CELLS] * 2),
            **eddies.inputs(shape),
            **self._waves.inputs(shape, (leaning, calm + (shape.waves or 0), scraps)),
            **pouch_inputs(shape, 0.45 * shape.thickness_m),
            "u_day": self._day,
            "u_medium_sheet": (build.eddies * shape.detail, 1 / self._full_excess, build.veil, build.lift),
            "u_medium_onset": build.onset,
            "u_medium_thinning": build.thinning,
            "u_medium_pooling": build.pooling,
        }
        return Formed(inputs, min(shape.thickness_m, self.size_m) / build.steps)
