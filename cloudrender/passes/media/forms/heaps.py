"""Cumulus, and the turrets, tufts and shreds of other genera; see media/heaps.glsl."""

import math
from dataclasses import dataclass, replace
from typing import NamedTuple

from cloudrender.gl.program import Inputs
from cloudrender.passes.air.key import ease
from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies, Reading, mass_inputs, tile_inputs
from cloudrender.passes.media.shape import Form, Formed, Shafts, Shape, usual_size_m
from cloudrender.passes.media.sources import CONGESTUS, CUMULUS
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_WARP_WIDTHS = 0.75  # as in media/plan/heaps.glsl
_SHALLOW_M = (2300, 1400)  # as a layer gets so thin, the stable air over it presses its eddies flat
# In cells of the large clouds' tile:
_RIPE_CELLS = 7
_STEP_CELLS = 0.5

Range = tuple[float, float]
"""From which the day picks."""
_SHAFTS = Shafts(height=0.13, full_density=0.22, streaks=0.25, heaviest_per_m=0.008)
_THIN_SHAFTS = replace(_SHAFTS, height=0.25, full_density=0.08)


class Rags(NamedTuple):
    """Cloud that no longer rises."""

    torn_softness: float
    smooth_softness: float
    """Of its edges, in heights of a lobe."""
    low_density: float
    high_density: float
    """As shares of rising cloud's. The air aloft is drier."""


@dataclass(frozen=True)
class Build:
    width_m: float
    thickness_m: float
    """In which clouds have that width."""
    towering_m: float
    """From this thickness on, the large clouds are congestus."""
    dryness: float = 0
    """The vigour that it takes to make firm lobes."""
    relief_cells: float = 1.0
    noise_cells: float = 28
    """The period of the eddies' noise."""
    hang_cells: float = 3.2
    taper_cells: float = 1.4
    """How steeply a heap broadens toward its base, over the thickness of the layer."""
    streets: Range = (0, 1)
    clustering: Range = (0.35, 0.7)
    smallness: Range = (0, 0.7)
    """How far the small clouds are favoured over the large."""
    insets: tuple[float, float] = (0.8, 0.15)
    """How far inside the form the light's lattice takes the surface of rags and of lobes to lie, in heights of a lobe.
    They are set against the path tracer. Coarse cells swell a cloud, so those that are seen from afar need more."""
    trusted: float = 1.0
    """The share of the distance to the cloud that a ray may leap. It is less where the plan changes steeply."""
    rags: Rags = Rags(0.1, 0.5, 0.56, 0.12)  # noqa: RUF009 (it is a tuple)
    """Larger and denser clouds need softer and thinner ones, or they look solid."""
    has_bank: bool = False
    shafts: Shafts = _SHAFTS


CUMULI = Build(1050, 1400, 2600, dryness=0.03, relief_cells=1.9, noise_cells=42, taper_cells=2.2, insets=(0, 0.15))
_TOWERS = replace(
    CUMULI,
    dryness=-0.05,
    relief_cells=1.4,
    noise_cells=35,
    taper_cells=3.4,
    clustering=(0.15, 0.4),
    smallness=(-1.9, -1.2),
    insets=(0.3, 0.7),
    rags=Rags(0.19, 0.6, 0.42, 0.08),
)
FLANKING = replace(
    _TOWERS,
    towering_m=0,
    dryness=-0.1,
    clustering=CUMULI.clustering,
    smallness=(-0.3, 0.3),
    insets=(-0.5, -0.6),
    trusted=0.42,
    rags=Rags(0.3, 1.4, 0.35, 0.05),
)
"""The towers round a storm."""
LESSER = replace(CUMULI, towering_m=math.inf, dryness=0.3, relief_cells=1.8, noise_cells=54)
"""The small clouds among deep cumulus."""
SHREDS = Build(650, 420, math.inf, dryness=3, relief_cells=3.4, noise_cells=64, hang_cells=12, shafts=_THIN_SHAFTS)
TURRETS = Build(620, 1000, 0, streets=(1, 1), clustering=(1, 1.2), has_bank=True)
TUFTS = Build(380, 420, math.inf, dryness=0.45, relief_cells=2, noise_cells=48, hang_cells=9, shafts=_THIN_SHAFTS)


class Heaps(Form):
    medium_shader, plan_shader = "media/heaps.glsl", "media/plan/heaps.glsl"

    def __init__(self, build: Build, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        usual_m = usual_size_m(build.width_m, thickness_m / build.thickness_m) * dice.between(0.88, 1.2)
        self.size_m = size_m = spec.size or usual_m
        self.plan_cell_m = size_m / 4
        towers = thickness_m >= build.towering_m
        self._build = _TOWERS if towers and build is CUMULI else build
        self.sources = CONGESTUS if towers else CUMULUS, CUMULUS
        self.shafts, self.has_bank = self._build.shafts, build.has_bank
        self.has_masses = towers and not build.has_bank
        small = dice.between(0.42, 0.52) if towers else dice.between(0.55, 0.7)
        self._readings = (
            Reading.thrown(dice, 0, self.sources[0], 1.1 * size_m, 1, math.pi),
            Reading.thrown(dice, 1, CUMULUS, small * size_m, dice.between(0.34, 0.48) * small, math.pi),
        )
        self._starts = dice.between(0, 1), dice.between(0, 1)
        self._day = (
            dice.between(*self._build.clustering),
            dice.between(*build.streets),
            dice.between(*self._build.smallness),
            0,
        )
        self._dryness, self._offset = build.dryness + dice.between(-0.16, 0.06), dice.between(0, 1)
        sheared = dice.between(0.0, 0.7) * (0.3 if towers else 1)
        shallow = ease(*_SHALLOW_M, thickness_m)
        drawn, pressed = (max(0.3 * sheared, least * shallow) for least in (0.15, 0.35))
        self._squash = 1 - drawn, 1 - 0.08 * sheared, 1 + pressed

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        build = self._build
        tiles.bake([reading.instant(shape, start) for reading, start in zip(self._readings, self._starts, strict=True)])
        cells_m = [reading.cell_m(shape) for reading in self._readings]
        period_m = build.noise_cells * self._readings[0].tile_m / 256
        eddies = Eddies(period_m, turn_s=70, life_s=self.sources[0].life_s, offset=self._offset, squash=self._squash)
        inputs = {
            **tile_inputs(tiles, shape, self._readings, cells_m),
            **mass_inputs(shape, self._readings[0]),
            **eddies.inputs(shape),
            "u_day": self._day,
            "u_medium_taper_cells": build.taper_cells,
            "u_medium_slow_per_m": 1 / (_WARP_WIDTHS * self.size_m),
        }
        return heaped(inputs, shape, build, cells_m[0], self._dryness)


def heaped(inputs: Inputs, shape: Shape, build: Build, cell_m: float, dryness: float) -> Formed:
    """Adds what media/heaped.glsl reads."""
    relief_m, hang_m = build.relief_cells * cell_m * max(shape.detail, 0.05), build.hang_cells * cell_m
    own = (relief_m, hang_m, 1 / (_RIPE_CELLS * cell_m), dryness)
    step_m = _STEP_CELLS * cell_m * math.sqrt(build.relief_cells)
    inputs = {**inputs, "u_medium_heaps": own, "u_medium_insets": build.insets, "u_medium_trusted": build.trusted}
    inputs["u_medium_rags"] = build.rags
    return Formed(inputs, step_m, hang_m)
