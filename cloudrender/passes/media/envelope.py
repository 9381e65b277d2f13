"""Bakes the smooth outline of a procedural layer's clouds, out to the horizon."""

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.media.genera import Genus

PATTERN_PERIOD = 4096
"""In cloud widths and in lifetimes. Positions and time wrap here, which keeps them exact enough in float32."""
BAKE_SHADER = "media/envelope/bake.comp"


class Envelope:
    def __init__(self, gpu: Gpu, genus: Genus, cascades: Cascades) -> None:
        self._gpu, self.cascades = gpu, cascades
        self._volume = gpu.volume((cascades.cells, cascades.cells, cascades.levels * genus.slices), 2)
        self.bake_defines: Defines = {
            "ENVELOPE_SHADER": genus.envelope_shader,
            "ENVELOPE_SLICES": genus.slices,
            "PATTERN_PERIOD": PATTERN_PERIOD,
        }
        self.read_defines: Defines = {
            "MEDIUM_SHADER": genus.medium_shader,
            "MEDIUM_FREEZES": genus.freezes,
            "MEDIUM_CELLS": cascades.cells,
            "MEDIUM_LEVELS": cascades.levels,
            "MEDIUM_SLICES": genus.slices,
        }

    def bake(self, inputs: Inputs) -> Inputs:
        """Returns the inputs with what media/envelope/read.glsl needs added."""
        groups = self.cascades.cells // 8
        for level in reversed(range(self.cascades.levels)):
            own = {"u_target": self._volume, "u_coarser": self._volume, "u_level": level}
            self._gpu.dispatch(BAKE_SHADER, (groups, groups), {**inputs, **own}, self.bake_defines)
        return {**inputs, "u_medium_envelope": self._volume}
