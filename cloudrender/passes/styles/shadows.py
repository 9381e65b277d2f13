"""The shadow that one stylised layer casts; see shaders/styles/shadow.glsl."""

from collections.abc import Sequence
from typing import Any

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.scene.sections.styled_layers import Shadowing

MAP_PX = 512
FROM_THE_START_M = (-2.0, -1.0)
"""A fade-in that is over before any distance."""
TO_THE_END_M = (1e9, 2e9)
"""A fade-out that begins beyond any distance."""
_LOWEST_LIGHT = 0.1  # the sine of its elevation; a lower light would throw shadows out of all reach


def slant(inputs: Inputs) -> NDArray[np.float64]:
    """Metres toward the key light for each metre up."""
    east, north, up = inputs["u_key_direction"]
    return np.array([east, north], np.float64) / max(float(up), _LOWEST_LIGHT)


class Caster:
    def __init__(self, gpu: Gpu, spec: Shadowing, tiled: bool) -> None:
        self._gpu, self._spec, self._tiled = gpu, spec, tiled
        self.map = gpu.texture((MAP_PX, MAP_PX), 1, "f4", wrap=tiled)
        self.parting_maps: moderngl.Texture = gpu.texture((1, 1), 1, "f4", np.ones(1))
        self.fields: dict[str, Any] = {}
        """Of the shader's `Caster`, for this frame."""

    def draw(self, shader: str, inputs: Inputs, defines: Defines, video_s: float, fields: Inputs) -> None:
        """`fields` must give the altitudes. The map is one tile of the layer's noise, unless they say otherwise."""
        self._gpu.draw(shader, self.map, {**inputs, "u_target_px": MAP_PX}, defines)
        self.map.build_mipmaps()
        self.fields = {
            "origin": inputs["u_noise_origin"],
            "per_m": (inputs["u_noise_per_m"],) * 2,
            "wind_m_per_s": inputs["u_wind_m_per_s"],
            "slant": slant(inputs),
            "range_m": (*FROM_THE_START_M, *TO_THE_END_M),
            "bound": 1e30 if self._tiled else 0.5,
            "hardness": self._spec.shadows == "hard",
            "dot_m": self._spec.dither_size if self._spec.shadows == "dithered" else 0,
            "strength": self._spec.shadow_strength.at(video_s),
            "parting.corner_m": (0, 0),
            "parting.per_m": (0, 0),
            "parting.planes": 1,
            **fields,
        }


def caster_inputs(casters: Sequence[Caster]) -> Inputs:
    return {
        "u_caster_maps": [caster.map for caster in casters],
        "u_caster_parting_maps": [caster.parting_maps for caster in casters],
        **{
            f"u_casters[{index}].{name}": value
            for index, caster in enumerate(casters)
            for name, value in caster.fields.items()
        },
    }
