"""Lenticular and cap clouds; see media/lenses.glsl."""

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies
from cloudrender.passes.media.shape import Form, Formed, Shape
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_WIDTH_THICKNESSES = 3.2
_STEPS = 60
_LIFE_S = 1800


class Lenses(Form):
    medium_shader, plan_shader = "media/lenses.glsl", "media/plan/lenses.glsl"
    feels_land = stands_still = True

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self.size_m = spec.size or max(_WIDTH_THICKNESSES * thickness_m * dice.between(0.85, 1.2), 20)
        self.plan_cell_m = self.size_m / 24
        self._plates = dice.between(4, 8), dice.between(0.15, 0.36)
        self._day, self._offset = (dice.between(0.3, 0.6), 0, 0, 0), dice.between(0, 1)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        eddies = Eddies(1.2 * self.size_m, 300, _LIFE_S, self._offset, (0.6, 1, 4))
        own = {"u_day": self._day, "u_medium_lenses": (*self._plates, 0.06 * shape.detail, self.size_m)}
        return Formed({**eddies.inputs(shape), **own}, shape.thickness_m / _STEPS)
