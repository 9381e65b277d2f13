"""Cirrus; see media/cirrus.glsl."""

import math
from dataclasses import astuple, dataclass

import numpy as np

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms.uniforms import Eddies
from cloudrender.passes.media.shape import Form, Formed, Shape, usual_size_m
from cloudrender.passes.media.tiles import Tiles
from cloudrender.scene.sections.genera import Cloud

_USUAL_SIZE_M = 7600
_STEPS = 27
_ACROSS = 0.17  # rows of heads are long across the wind
_HEAD_LIVES = 0.12  # periods of the heads' noise in a lifetime


@dataclass(frozen=True)
class Build:
    stretch: float
    """Of the spacing of the rows of heads."""
    length: float
    """That the ice drifts as it falls, in cloud widths."""
    veer_rad: float
    """By which it may turn on the way."""
    shortest_tail: float
    tail_gain: float
    tufts: float
    heads: float
    """Their contrast."""
    density: float
    veil: float
    covering_share: float
    """As in `Form`."""
    hook: float = 0.0
    """From 0 to 1: how much faster the wind is just below the heads."""
    size: float = 1.0
    """Against the usual one."""


_HOOKED = Build(1.5, 1.6, 0.8, 0.22, 0.13, 0.38, 1.6, 0.005, 0.28, 0.005, hook=0.3, size=0.9)
_SPECIES: dict[str | None, Build] = {
    "fibratus": Build(2.4, 3.4, 0.15, 0.15, 0.06, 0.05, 0.9, 0.01, 0.7, 0.005),
    "uncinus": Build(1.4, 5.9, 0.3, 0.48, 0.12, 0.1, 6.0, 0.015, 0.016, 0.0015, hook=1, size=0.42),
    "spissatus": Build(1.0, 0.8, 0.5, 0.3, 0.1, 0.5, 0.8, 0.09, 0.1, 0.05),
    "castellanus": Build(1.0, 0.16, 0.4, 0.1, 0.1, 1.0, 0.8, 0.09, 0.3, 0.03),
    "floccus": Build(1.0, 0.6, 0.6, 0.04, 0.05, 0.9, 1.9, 0.06, 0.05, 0.012),
}


class FallStreaks(Form):
    medium_shader, plan_shader = "media/cirrus.glsl", "media/plan/cirrus.glsl"

    def __init__(self, spec: Cloud, thickness_m: float, dice: Dice) -> None:
        straight = dice.between(0, 1)
        shares = [0.45 * straight, 0.45 * (1 - straight), 0.55]
        mixed = np.average([astuple(_SPECIES["fibratus"]), astuple(_SPECIES["uncinus"]), astuple(_HOOKED)], 0, shares)
        self._build = build = _SPECIES.get(spec.kind[1], Build(*mixed))
        self.size_m = spec.size or usual_size_m(build.size * _USUAL_SIZE_M, thickness_m / spec.usual_thickness_m)
        self.plan_cell_m = self.size_m / 12
        self.covering_share, side = build.covering_share, dice.sign()
        self._turns_rad = side * dice.between(0.1, 0.7), -side * dice.between(0, 0.4)
        self._veers_rad = dice.sign() * build.veer_rad * dice.between(0.5, 1), build.veer_rad * dice.between(-0.7, 0.7)
        shear = dice.between(0.55, 1) if spec.kind[1] is None else 1
        self._lengths = shear * build.length * dice.between(0.8, 1.2), shear * build.length * dice.between(0.6, 1)
        self._day = dice.between(1.1, 1.8), dice.between(0.5, 1), dice.between(0.4, 0.9), 0
        self._stirring, self._veil = dice.between(0.022, 0.036), build.veil * dice.between(0.5, 1.5)
        self._offset = dice.between(0, 1)

    def at(self, shape: Shape, tiles: Tiles) -> Formed:
        build, loop = self._build, shape.loop
        drifts_m, frames, places, shifts = [], [], [], []
        tiers = zip(self._turns_rad, self._veers_rad, self._lengths, strict=True)
        for tier, (turn_rad, veer_rad, length) in enumerate(tiers):
            # Falling ice enters slower air, and so trails upwind.
            first, last = (-length * self.size_m * shape.wind_frame(turn_rad + k * veer_rad)[0] for k in (-1, 0.4))
            drifts_m.append([*(0.3 - 0.78 * build.hook) * first, *0.75 * last])
            frame = (
                np.diag([1 / build.stretch, _ACROSS]) @ shape.wind_frame(turn_rad) / ((5.0 - 1.2 * tier) * self.size_m)
            )
            frames.append(frame.T.ravel())
            age = _HEAD_LIVES * shape.lifetimes + 0.4 * tier
            places.append([*(frame @ shape.place_m + 11 * self._offset) % 1, age % 1, 0])
            shifts.append([*frame @ loop.travel_m, -_HEAD_LIVES * loop.lifetimes] if loop else [0, 0, 0])
        steady = shape.standing() if loop else shape
        eddies = Eddies(5.0 * self.size_m, 1, 0, self._offset + 0.004 * steady.lifetimes, (0.7, 1, 2.0))
        inputs = {
            **eddies.inputs(steady),
            "u_day": self._day,
            "u_medium_drifts_m": drifts_m,
            "u_medium_head_frames": frames,
            "u_medium_head_places": places,
            "u_medium_head_shifts": np.mod(shifts, 1),
            "u_medium_loop_weights": _loop_weights(loop.late if loop else 0, math.hypot(*shifts[0])),
            "u_medium_ice": (self._stirring * self.size_m, build.heads, self._veil),
            "u_medium_tails": (build.shortest_tail, build.tail_gain, build.tufts, build.density),
        }
        return Formed(inputs, shape.thickness_m / _STEPS)


def _loop_weights(late: float, apart_periods: float) -> tuple[float, float]:
    """They keep the contrast: copies that lie apart are unrelated, and add as squares."""
    deviation = math.sqrt(1 - 2 * late * (1 - late) * -math.expm1(-((20 * apart_periods) ** 2)))
    return (1 - late) / deviation, late / deviation
