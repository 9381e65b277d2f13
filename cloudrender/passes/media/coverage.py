"""Makes `coverage` mean what it says, by measuring how much ground the real density covers."""

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from cloudrender.cache import cached_array
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import assemble
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.media.envelope import BAKE_SHADER, Envelope
from cloudrender.passes.media.shape import Shape
from cloudrender.passes.media.weather_map import EVERYWHERE

_COVER_SHADER = "media/cover.frag"
_AMOUNTS = np.linspace(0, 1, 13)
_ENTRIES = 256
_CELLS, _CELLS_A_CLOUD, _COLUMNS = 384, 5, 96


def amount_table(gpu: Gpu, shape: Shape, inputs: Inputs) -> NDArray[np.float32]:
    """For coverages evenly from 0 to 1, the `amount` that the envelope shader needs to give them."""
    envelope = Envelope(gpu, shape.genus, Cascades(shape.size_m / _CELLS_A_CLOUD, _CELLS, 1))
    defines = {**envelope.read_defines, **envelope.bake_defines}
    shape = replace(shape, base_m=0, top_m=shape.thickness_m)
    frame = shape.frame((0, 0), 0.5, 0, 0)
    inputs = {
        **inputs,
        **frame.inputs,
        **envelope.cascades.inputs_at("u_medium_cascades", (0, 0), (0, 0)),
        "u_span_m": 0.95 * _CELLS * envelope.cascades.cell_m,
        "u_columns": _COLUMNS,
        "u_coverage": 1,
        "u_map": gpu.texture((1, 1), 1, "f4", np.ones(1)),
        "u_map_frame": EVERYWHERE,
    }
    covering_depth = min(np.log(2), shape.genus.covering_share * shape.extinction_per_m * shape.thickness_m)

    def measure() -> NDArray[np.float32]:
        depths = gpu.texture((_COLUMNS, _COLUMNS), 1, "f4")
        covered = []
        for amount in _AMOUNTS:
            fixed = gpu.texture((1, 1), 1, "f4", np.array([amount]))
            gpu.draw(_COVER_SHADER, depths, envelope.bake({**inputs, "u_amounts": fixed}), defines)
            covered.append(np.mean(gpu.read(depths) > covering_depth))
        rising = np.maximum.accumulate(covered) + 1e-6 * _AMOUNTS
        table = np.interp(np.linspace(0, 1, _ENTRIES), rising, _AMOUNTS)
        # An overcast needs only a little more than closes the last gaps; more would flatten it.
        table[0], table[-1] = 0, min(np.interp(0.999, rising, _AMOUNTS) + _AMOUNTS[1], 1)
        return np.asarray(np.minimum(table, table[-1]), np.float32)

    sources = [assemble(name, defines).text for name in (BAKE_SHADER, _COVER_SHADER, "noise/bake.comp")]
    numbers = {key: np.asarray(value).tolist() for key, value in frame.inputs.items()}
    recipe = f"{gpu.device.renderer} {numbers} {covering_depth} {_AMOUNTS} {_CELLS} {_COLUMNS} {sources}"
    return cached_array("coverage", recipe, measure)
