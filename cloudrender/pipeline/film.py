"""The passes that run once a sample, and the ping-pong buffers in which samples are averaged."""

from collections.abc import Sequence

import moderngl

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.targets import Layer, LayerTarget, Surface
from cloudrender.pipeline.world import World


class Film:
    def __init__(self, gpu: Gpu, world: World, size: tuple[int, int], transparent: bool, extras: bool) -> None:
        self._gpu, self._world = gpu, world
        self._defines = {"LAYER_COUNT": world.layer_count, "TRANSPARENT": transparent, "EXTRA_OUTPUTS": extras}
        self._surface = Surface(gpu.texture(size, 4, "f4"), gpu.texture(size, 1, "f4"))
        self._layers = [
            LayerTarget(gpu.texture(size, 4, "f4"), gpu.texture(size, 2, "f4")) for _ in range(world.layer_count)
        ]
        self._averages = [[gpu.texture(size, 4, "f4") for _ in range(1 + extras)] for _ in range(2)]

    def expose(self, inputs: Inputs, layers: Sequence[Layer], samples: Sequence[Inputs]) -> list[moderngl.Texture]:
        """The mean of the samples: the light, and then the extra outputs if asked for."""
        inputs = {
            **inputs,
            "u_surface": self._surface.light,
            "u_surface_shadow": self._surface.shadow,
            "u_surface_stride": 1,
            "u_layer_light": [target.light for target in self._layers],
            "u_layer_extent": [target.extent for target in self._layers],
        }
        for index, sample in enumerate(samples):
            self._add_sample({**inputs, **sample, "u_sample_weight": 1 / (index + 1)}, layers)
        return self._averages[0]

    def _add_sample(self, inputs: Inputs, layers: Sequence[Layer]) -> None:
        self._world.ground.trace(self._surface, inputs)
        self._world.styles.trace_objects(self._surface, inputs)
        for layer, target in zip(layers, self._layers, strict=True):
            layer.trace(target, inputs)
        previous, following = self._averages
        inputs = {**inputs, "u_previous": previous[0], "u_previous_extras": previous[-1]}
        self._gpu.draw("view/compose.frag", following, inputs, self._defines)
        self._averages.reverse()
