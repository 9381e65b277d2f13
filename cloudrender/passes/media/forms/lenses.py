"""Lenticular and cap clouds; see media/lenses.glsl."""

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies
from cloudrender.passes.media.shape import Formed, Shafts, Shape
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_WIDTH_THICKNESSES = 3.2
_STEPS = 60
_LIFE_S = 1800


class Lenses:
    medium_shader, plan_shader, covering_share = "media/lenses.glsl", "media/plan/lenses.glsl", 0.15
    feels_land = stands_still = True
    shafts = Shafts(height=0.5, full_density=1, streaks=0.2, heaviest_per_m=0.002)
    sources = ()

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self.size_m = spec.size or max(_WIDTH_THICKNESSES * thickness_m * dice.between(0.85, 1.2), 20)
        self.plan_cell_m = self.size_m / 24
        self._plates = dice.between(4, 8), dice.between(0.08, 0.24)
        self._day, self._offset = (dice.between(0.3, 0.6), 0, 0, 0), dice.between(0, 1)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        eddies = Eddies(1.2 * self.size_m, 300, _LIFE_S, self._offset, (0.35, 1, 6))
        own = {"u_day": self._day, "u_medium_lenses": (*self._plates, 0.06 * shape.detail, self.size_m)}
        return Formed({**eddies.inputs(shape), **own}, shape.thickness_m / _STEPS)
