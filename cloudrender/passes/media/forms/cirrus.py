"""Cirrus; see media/cirrus.glsl."""

import numpy as np

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies
from cloudrender.passes.media.shape import Formed, Shape, usual_size_m
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_USUAL_SIZE_M = 3000
_STEPS = 36


class FallStreaks:
    medium_shader, plan_shader, covering_share = "media/cirrus.glsl", "media/plan/cirrus.glsl", 0.004
    sources = ()

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        self.size_m = spec.size or usual_size_m(_USUAL_SIZE_M, thickness_m / spec.usual_thickness_m)
        self.plan_cell_m = self.size_m / 12
        side = dice.sign()
        self._turns_rad = side * dice.between(0.1, 0.9), -side * dice.between(0, 0.6)
        self._veers_rad = dice.between(-0.9, 0.9), dice.between(-0.6, 0.6)
        self._lengths = dice.between(1.2, 2.6), dice.between(1.0, 2.2)
        self._stretch = dice.between(1.0, 2.2)
        self._day = dice.between(0.6, 1.0), dice.between(0.3, 1), dice.between(0.5, 1.1), 0
        self._stirring, self._veil, self._offset = (
            dice.between(0.015, 0.035),
            dice.between(0.05, 0.3),
            dice.between(0, 1),
        )

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        drifts_m, frames, places = [], [], []
        for tier, (turn_rad, veer_rad, length) in enumerate(
            zip(self._turns_rad, self._veers_rad, self._lengths, strict=True)
        ):
            # Falling ice enters slower air, and so trails upwind.
            first, last = (-length * self.size_m * shape.wind_frame(turn_rad + k * veer_rad)[0] for k in (-1, 0.4))
            drifts_m.append([*0.3 * first, *0.75 * last])
            frame = np.diag([1 / self._stretch, 1]) @ shape.wind_frame(turn_rad) / ((5.0 - 1.2 * tier) * self.size_m)
            frames.append(frame.T.ravel())
            places.append(
                [*(frame @ shape.place_m + 11 * self._offset) % 1, (0.12 * shape.lifetimes + 0.4 * tier) % 1, 0]
            )
        eddies = Eddies(5.0 * self.size_m, 1, 0, self._offset + 0.004 * shape.lifetimes, (0.7, 1, 2.0))
        inputs = {
            **eddies.inputs(shape),
            "u_day": self._day,
            "u_medium_drifts_m": drifts_m,
            "u_medium_head_frames": frames,
            "u_medium_head_places": places,
            "u_medium_ice": (self._stirring * self.size_m, 1.05, 0.7, self._veil),
        }
        return Formed(inputs, shape.thickness_m / _STEPS)
