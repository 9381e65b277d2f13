"""Makes `coverage` mean what it says, by measuring how much ground the real density covers."""

import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.output.stamp import code_digest
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.media.pattern import Pattern
from cloudrender.passes.media.plan import PLAN_CELLS, Plan
from cloudrender.passes.media.shape import Shape
from cloudrender.passes.media.weather_map import EVERYWHERE

_COVER_SHADER = "media/cover.frag"
_AMOUNTS = np.linspace(0, 1, 21)
_ENTRIES = 256
_OVERCAST_MARGIN = 0.08
_COLUMNS = 72
_COVER_STEPS = 128
_VIEW_M, _VIEW_WIDTHS = 35_000, (20, 120)  # it is exact over a square of this side about the camera, at the start


def amount_table(gpu: Gpu, pattern: Pattern, shape: Shape, land: Inputs, identity: str) -> NDArray[np.float32]:
    """For coverages evenly from 0 to 1, the `amount` that the plan needs to give them.

    `identity` holds all that decides the pattern, but for the shape.
    """
    form = pattern.form
    if form.amounts:
        return np.asarray(np.interp(np.linspace(0, 1, _ENTRIES), *np.transpose(form.amounts)), np.float32)
    covering_depth = min(np.log(2), form.covering_share * shape.extinction_per_m * shape.thickness_m)

    def measure() -> NDArray[np.float32]:
        span_m = form.size_m * float(np.clip(_VIEW_M / form.size_m, *_VIEW_WIDTHS))
        plan = Plan(gpu, pattern.defines, Cascades.reaching(0.55 * span_m, form.plan_cell_m, PLAN_CELLS))
        inputs = {
            **pattern.frame(shape).inputs,
            **plan.cascades.inputs_at("u_medium_cascades", shape.place_m, (0, 0)),
            "u_span_m": span_m,
            **land,
            "u_columns": _COLUMNS,
            "u_coverage": 1,
            "u_home_m": (0, 0, 0, 0),
            "u_map": gpu.texture((1, 1), 1, "f4", np.ones(1)),
            "u_map_frame": EVERYWHERE,
        }
        depths = gpu.texture((_COLUMNS, _COLUMNS), 1, "f4")
        covered = [0.0]
        for amount in _AMOUNTS[1:]:
            fixed = gpu.texture((1, 1), 1, "f4", np.array([amount]))
            gpu.draw(_COVER_SHADER, depths, plan.bake({**inputs, "u_amounts": fixed}), pattern.defines)
            covered.append(np.clip(2 * gpu.read(depths) / max(covering_depth, 1e-30) - 1.5, 0, 1).mean())
        # Rounded, so that the odd column on which two drivers disagree seldom moves the table.
        rising = np.maximum.accumulate(np.round(np.multiply(covered, _COVER_STEPS))) / _COVER_STEPS + 1e-6 * _AMOUNTS
        table = np.interp(np.linspace(0, 1, _ENTRIES), rising, _AMOUNTS)
        # An overcast needs only a little more than closes the last gaps; more would flatten it.
        table[0], table[-1] = 0, min(np.interp(0.995, rising, _AMOUNTS) + _OVERCAST_MARGIN, 1)
        return np.asarray(np.minimum(table, table[-1]), np.float32)

    return cached_array("coverage", f"{gpu.device.renderer} {code_digest()} {identity} {shape}", measure)
