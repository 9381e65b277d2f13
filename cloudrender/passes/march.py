"""Ray-marches one volumetric layer."""

from dataclasses import dataclass

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.targets import LayerTarget


@dataclass(frozen=True)
class March:
    gpu: Gpu
    defines: Defines
    medium_inputs: Inputs

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        inputs = {**inputs, **self.medium_inputs}
        self.gpu.draw("march/march.frag", target.textures, inputs, self.defines, mask=target.mask)
