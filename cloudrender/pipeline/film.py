"""The passes that run once a sample, and the ping-pong buffers in which samples are averaged."""

import math
from collections.abc import Sequence
from dataclasses import replace

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs
from cloudrender.passes.targets import LayerTarget, Surface
from cloudrender.pipeline.denoise import denoise
from cloudrender.pipeline.diffusion import CloudAverages, diffuse
from cloudrender.pipeline.sampling import Samples
from cloudrender.pipeline.world import World
from cloudrender.timeline.state import FrameState

_ROUGHNESS_BLOCK = 4  # llvmpipe shades 4x4 pixels at a time


class Film:
    """With an apron, it exposes that many pixels more on each side, so that filters see across a tile's edges."""

    def __init__(
        self, gpu: Gpu, world: World, size: tuple[int, int], apron_px: int, *, transparent: bool, extras: bool
    ) -> None:
        self._gpu, self._world, self._apron_px = gpu, world, apron_px
        self._output_count, self._keeps_cloud = 1 + extras, any(world.spreads_m) or world.is_traced
        self._defines = {
            "LAYER_COUNT": len(world.layers),
            "TRANSPARENT": transparent,
            "EXTRA_OUTPUTS": extras,
            "CLOUD_OUTPUTS": self._keeps_cloud,
            "CLOUD_LOCATION": self._output_count,
            "ROUGHNESS_BLOCK": _ROUGHNESS_BLOCK,
        }
        whole = padded(size[0] + 2 * apron_px), padded(size[1] + 2 * apron_px)
        self._surface = Surface(gpu.texture(whole, 4, "f4"), gpu.texture(whole, 1, "f4"))
        self._targets = [LayerTarget(gpu.texture(whole, 4, "f4"), gpu.texture(whole, 4, "f4")) for _ in world.layers]
        channels = [4] * self._output_count + [4, 2] * self._keeps_cloud  # the last two are `CloudAverages`
        self._averages = [[gpu.texture(whole, count, "f4") for count in channels] for _ in range(2)]
        self._cropped = [gpu.texture(size, 4, "f4") for _ in range(self._output_count) if whole != size]
        across, down = (padded(math.ceil(side / _ROUGHNESS_BLOCK)) for side in whole)
        self._roughness, self._mask = gpu.texture((across, down), 1, "f4"), gpu.mask(whole)
        self._everywhere = gpu.mask(whole)  # llvmpipe would compile each shader again to draw without one

    def expose(self, state: FrameState, inputs: Inputs, samples: Samples) -> list[moderngl.Texture]:
        """The mean of the samples: the light, and then the extra outputs if asked for."""
        inputs = {
            **inputs,
            "u_tile_origin_px": tuple(np.subtract(inputs["u_tile_origin_px"], self._apron_px)),
            "u_surface": self._surface.light,
            "u_surface_shadow": self._surface.shadow,
            "u_surface_stride": 1,
            "u_roughness": self._roughness,
            "u_rough_span": (samples.roughness, samples.fading * samples.roughness),
            "u_layer_light": [target.light for target in self._targets],
            "u_layer_extent": [target.extent for target in self._targets],
            "u_layer_spreads_m": self._world.spreads_m,
        }
        if inputs["u_shows_bodies"]:
            self._world.air.draw_bodies(state, inputs)
        mask, even = self._everywhere, len(samples.everywhere)
        for index, sample in enumerate([*samples.everywhere, *samples.where_rough]):
            if index == even:
                mask = self._mask_rough_blocks(inputs)
            taken = min(index + 1, even), max(index + 1 - even, 0)
            self._add_sample({**inputs, **sample, "u_samples_taken": taken}, mask)
        light, *extras = self._averages[0][: self._output_count]
        cloud = CloudAverages(*self._averages[0][-2:]) if self._keeps_cloud else None
        if cloud and any(self._world.spreads_m) and inputs["u_texel_px"] == 1:  # a reduced picture is blurred enough
            light = diffuse(self._gpu, light, cloud, (self._averages[1][0], self._averages[1][-2]), inputs)
        if samples.is_denoised:
            denoise(self._gpu, light, cloud and cloud.light)
        if not self._cropped:
            return [light, *extras]
        self._copy([light, *extras], self._cropped, self._apron_px)
        return self._cropped

    def _add_sample(self, inputs: Inputs, mask: moderngl.Texture) -> None:
        surface = replace(self._surface, mask=mask)
        self._world.ground.trace(surface, inputs)
        self._world.styles.trace_objects(surface, inputs)
        for layer, target in zip(self._world.layers, self._targets, strict=True):
            layer.trace(replace(target, mask=mask), inputs)
        previous, following = self._averages
        own = {
            "u_previous": previous[0],
            "u_previous_extras": previous[self._output_count - 1],
            "u_previous_cloud": previous[-2:],
        }
        self._gpu.draw("view/compose.frag", following, {**inputs, **own}, self._defines, mask=mask)
        self._averages.reverse()

    def _mask_rough_blocks(self, inputs: Inputs) -> moderngl.Texture:
        inputs = {**inputs, "u_source": self._averages[0][0]}
        self._gpu.draw("view/roughness.frag", self._roughness, inputs, self._defines)
        self._gpu.draw_mask("view/mask.frag", self._mask, inputs, self._defines)
        self._copy(self._averages[0], self._averages[1], 0)  # finished pixels must stand in both buffers
        return self._mask

    def _copy(self, sources: Sequence[moderngl.Texture], targets: Sequence[moderngl.Texture], apron_px: int) -> None:
        for source, target in zip(sources, targets, strict=True):
            self._gpu.draw("view/copy.frag", target, {"u_source": source, "u_apron_px": apron_px})
