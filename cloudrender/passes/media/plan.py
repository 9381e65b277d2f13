"""Bakes what changes from region to region in a layer, out to the horizon."""

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades

PATTERN_PERIOD = 4096
"""In cloud widths and in lifetimes. Positions and time wrap here, which keeps them exact enough in float32."""
PLAN_CELLS = 128
_BAKE_SHADER = "media/plan/bake.comp"


class Plan:
    def __init__(self, gpu: Gpu, defines: Defines, cascades: Cascades, among_storms: bool = False) -> None:
        """`defines` are the pattern's."""
        self._gpu, self.cascades = gpu, cascades
        self._texture = gpu.texture((cascades.cells, cascades.levels * cascades.cells), 4, "f4")
        self._defines: Defines = {
            **defines,
            "PATTERN_PERIOD": PATTERN_PERIOD,
            "AMONG_STORMS": among_storms,
        }

    def bake(self, inputs: Inputs) -> Inputs:
        """Returns the inputs with what media/plan/read.glsl needs added."""
        groups = self.cascades.cells // 8
        for level in reversed(range(self.cascades.levels)):
            own = {"u_target": self._texture, "u_coarser": self._texture, "u_level": level}
            self._gpu.dispatch(_BAKE_SHADER, (groups, groups), {**inputs, **own}, self._defines)
        return {**inputs, "u_medium_plan": self._texture}
