"""The glow that a lens spreads around bright light: a pyramid of blurs over the whole picture."""

import math

import moderngl

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.scene.model import Scene

_LONGEST_BASE = 480
_LARGEST_BLOCK_PX = 32  # tiles begin at multiples of this
_WIDEST_BLUR = 1 / 12  # of the picture's longer side
_SHARE_AT_WIDEST = 0.0008
_FALLOFF = 0.6  # a blur twice as wide holds 2 to this power less of the light


class Bloom:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._gpu, self._size_px = gpu, scene.output.size
        longest_px = max(self._size_px)
        self._block_px = min(2 ** max(math.ceil(math.log2(longest_px / _LONGEST_BASE)), 1), _LARGEST_BLOCK_PX)
        self._shares: list[float] = []
        self._means: list[moderngl.Texture] = []
        self._sums: list[moderngl.Texture] = []
        texel_px = self._block_px
        while not self._shares or texel_px < _WIDEST_BLUR * longest_px:
            # By the blur's size against the picture's, so that a preview glows as the full picture does.
            self._shares.append(_SHARE_AT_WIDEST * (_WIDEST_BLUR * longest_px / texel_px) ** _FALLOFF)
            width, height = (math.ceil(side / texel_px) for side in self._size_px)
            for level in (self._means, self._sums):
                level.append(gpu.texture((width, height), 4, "f4"))
                level[-1].repeat_x = scene.camera.projection == "equirectangular"
            texel_px *= 2

    def gather(self, light: moderngl.Texture, inputs: Inputs) -> None:
        x, y = (side // self._block_px for side in inputs["u_tile_origin_px"])
        width, height = (math.ceil(side / self._block_px) for side in light.size)
        viewport = (x, y, min(width, self._means[0].width - x), min(height, self._means[0].height - y))
        defines = {"BLOCK_PX": self._block_px}
        self._gpu.draw("display/bloom_gather.frag", self._means[0], {**inputs, "u_light": light}, defines, viewport)

    def spread(self, strength: float) -> Inputs:
        """What display/display.frag reads."""
        for finer, coarser in zip(self._means, self._means[1:], strict=False):
            self._blur(coarser, finer, 1, finer, 0)
        wider, carried = self._means[-1], 0
        for mean, total, share in zip(self._means[::-1], self._sums[::-1], self._shares[::-1], strict=True):
            self._blur(total, mean, strength * share, wider, carried)
            wider, carried = total, 1
        return {
            "u_bloom": wider,
            "u_bloom_size_px": [side * self._block_px for side in wider.size],
            "u_unbloomed": 1 - strength * sum(self._shares),
        }

    def _blur(
        self, target: moderngl.Texture, first: moderngl.Texture, share: float, second: moderngl.Texture, other: float
    ) -> None:
        inputs = {"u_sources": [first, second], "u_shares": (share, other), "u_target_size": target.size}
        self._gpu.draw("display/bloom_blur.frag", target, inputs)
