"""Layers without cells: nimbostratus, altostratus, cirrostratus and even stratus; see media/decks.glsl."""

from dataclasses import dataclass

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import DEVIATION_CELLS, Eddies, Reading, Waves, pouch_inputs, tile_inputs
from cloudrender.passes.media.shape import Form, Formed, Shafts, Shape
from cloudrender.passes.media.sources import DECK
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud


@dataclass(frozen=True)
class Build:
    usual_size_m: float
    contrast: float
    """Of the swells, in deviations of moisture."""
    streaks: float
    """The deviation of the density in them."""
    streak_length: float = 2
    density: float = 0.8
    heave: float = 0.08
    """Of the underside, in the layer's thickness."""
    scud_tier: float = 0
    """Likewise."""
    steps: int = 12
    """From base to top."""


NIMBOSTRATUS = Build(1500, 0.7, 0.06, 1.3, density=0.45, heave=0.1, scud_tier=0.1, steps=110)
ALTOSTRATUS = Build(2000, 0.3, 0.07, 3, steps=20)
STRATUS_NEBULOSUS = Build(1500, 0.15, 0.03, heave=0.15)
CIRROSTRATUS = Build(5000, 0.3, 0.16, 7, density=0.7)
CIRROSTRATUS_FIBRATUS = Build(2600, 0.3, 0.45, 5, density=0.5)
CIRROSTRATUS_NEBULOSUS = Build(5000, 0.1, 0.02)


class Decks(Form):
    medium_shader, plan_shader = "media/decks.glsl", "media/plan/sheets.glsl"
    feels_land = is_smooth = True
    sources = DECK, DECK

    def __init__(self, build: Build, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self._build = build
        self.size_m = size_m = spec.size or build.usual_size_m * dice.between(0.8, 1.25)
        self.plan_cell_m = size_m / 3
        self.shafts = Shafts(height=0.45, full_density=0.6 * build.density, streaks=0.16, heaviest_per_m=0.0024)
        self._readings = (
            Reading.thrown(dice, 0, DECK, 1.5 * size_m, 1, 0.5),
            Reading.thrown(dice, 1, DECK, 0.55 * size_m, 1, 3),
        )
        self._start, self._offset, self._scud = dice.between(0, 1), dice.between(0, 1), dice.between(-1.3, -0.7)
        self._day = dice.between(0.5, 0.9), dice.between(0.5, 1), 0, 0
        self._waves = Waves(dice, size_m, build.contrast)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        build, thickness_m = self._build, shape.thickness_m
        tiles.bake([reading.instant(shape, self._start) for reading in self._readings])
        squash = (1 / build.streak_length, 1, min(1.5, 3 / build.streak_length))
        eddies = Eddies(1.5 * self.size_m, 200, DECK.life_s, self._offset, squash)
        inputs = {
            **tile_inputs(tiles, shape, self._readings, [build.contrast / DEVIATION_CELLS, 1 / DEVIATION_CELLS]),
            **eddies.inputs(shape),
            **self._waves.inputs(shape, (self._scud, 0, 0)),
            **pouch_inputs(shape, 0.35 * thickness_m),
            "u_day": self._day,
            "u_medium_deck": (build.density, build.heave * thickness_m, build.scud_tier * thickness_m, build.streaks),
        }
        return Formed(inputs, thickness_m / build.steps)
