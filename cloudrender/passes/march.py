"""Ray-marches one volumetric layer: scouts find the cloud, the march draws it, and a resolve smooths or enlarges it."""

import math
from typing import Any, NamedTuple

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.padding import padded
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.quality import Sampling
from cloudrender.passes.targets import LayerTarget

MARCH_STEPS = 800
"""On one ray. Steps lengthen so fast that none gets this far."""
_LIT_POINTS = 3  # on most rays; at most 3, which leaves one to spare
_SCOUT_BLOCK = 4
_SCOUT_STEPS = 300
CLEARING_TEXTURES = 4
"""Each holds two of the clear stretches along a block's rays."""
_BLOCKS: Defines = {"SCOUT_BLOCK": _SCOUT_BLOCK, "CLEARING_TEXTURES": CLEARING_TEXTURES}
_NO_HIT_M = 1e9  # as in common/planet.glsl
_RESOLVED = "u_resolved_light", "u_resolved_extent"  # all layers take turns at these


class _Buffers(NamedTuple):
    corners: list[moderngl.Texture]
    scouted: list[moderngl.Texture]
    """What each scout found clear, and what those round a block agree on."""
    hidden: moderngl.Texture
    """By the layers before it; see march/hidden.frag."""
    mask: moderngl.Texture
    marched: list[moderngl.Texture]
    """Light and extent before the resolve."""


def reduced_view(target: LayerTarget, inputs: Inputs, stride: int) -> tuple[tuple[int, int], dict[str, Any]]:
    """The size and the inputs of a march with a ray for every so many pixels."""
    width, height = (math.ceil(side / stride) for side in target.light.size)
    scaled = {name: inputs[name] * stride for name in ("u_texel_px", "u_pixel_angle_rad")}
    return (width, height), {**inputs, **scaled, "u_surface_stride": stride}


def resolve(gpu: Gpu, marched: list[moderngl.Texture], target: LayerTarget, inputs: Inputs, stride: int) -> None:
    """`inputs` has `u_scouted` if other layers may have cut the march short."""
    own = {"u_marched_light": marched[0], "u_marched_extent": marched[1]}
    defines = {
        **_BLOCKS,
        "MARCH_STRIDE": stride,
        "TAPS": 5 if stride == 1 else 4,
        "MAY_BE_HIDDEN": "u_scouted" in inputs,
    }
    gpu.draw("march/resolve.frag", target.textures, {**inputs, **own}, defines, mask=target.mask)


def _resolve_calmly(gpu: Gpu, marched: list[moderngl.Texture], target: LayerTarget, inputs: Inputs) -> None:
    size = target.light.size
    light, extent = (gpu.shared(f"march/{name} {size}", lambda: gpu.texture(size, 4, "f4")) for name in _RESOLVED)
    resolve(gpu, marched, LayerTarget(light, extent), inputs, 1)
    own = {"u_marched_light": marched[0], _RESOLVED[0]: light, _RESOLVED[1]: extent}
    gpu.draw("march/calm.frag", target.textures, {**inputs, **own}, mask=target.mask)


class March:
    def __init__(self, gpu: Gpu, sampling: Sampling, defines: Defines, before: "March | None" = None) -> None:
        """`before` is traced before it in each sample, and what that hides is left out."""
        self._gpu, self._sampling, self._before = gpu, sampling, before
        self.defines: Defines = {
            **defines,
            **_BLOCKS,
            "MARCH_STEPS": MARCH_STEPS,
            "SCOUT_STEPS": _SCOUT_STEPS,
            "MARCH_STRIDE": sampling.march_stride,
            "SHARES": _LIT_POINTS,
        }
        self._by_size: dict[tuple[int, int], _Buffers] = {}
        self.medium_inputs: Inputs = {}
        """Set before each frame."""

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        gpu, stride = self._gpu, self._sampling.march_stride
        size, reduced = reduced_view(target, {**inputs, **self.medium_inputs}, stride)
        buffers = self._buffers(size)
        marched = buffers.marched
        covered = target.mask if stride == 1 else None
        reduced.update(u_scouted=buffers.scouted, u_covered=covered)
        if inputs["u_view_is_new"]:
            reduced["u_hidden"] = self._hidden(size)
            gpu.draw("march/scout.frag", buffers.corners, {**reduced, "u_jitter": (0, 0)}, self.defines)
            gpu.draw("march/agree.frag", buffers.scouted, {"u_corners": buffers.corners}, self.defines)
            gpu.draw("march/clear.frag", marched, reduced)
        if inputs["u_view_is_new"] or covered:
            gpu.draw_mask("march/mask.frag", buffers.mask, reduced, {**self.defines, "IS_MASKED": bool(covered)})
        gpu.draw("march/march.frag", marched, reduced, self.defines, mask=buffers.mask)
        if self._before:
            inputs = {**inputs, "u_scouted": buffers.scouted}
        if stride == 1 and inputs["u_calming"]:
            _resolve_calmly(gpu, marched, target, inputs)
        else:
            resolve(gpu, marched, target, inputs, stride)

    def _hidden(self, size: tuple[int, int]) -> moderngl.Texture:
        """What the layers before it hide in this sample."""
        own = self._buffers(size).hidden
        if self._before:
            before = self._before._buffers(size)
            inputs = {"u_marched_light": before.marched[0], "u_marched_extent": before.marched[1]}
            self._gpu.draw("march/hidden.frag", own, {**inputs, "u_hidden": before.hidden}, self.defines)
        return own

    def _buffers(self, size: tuple[int, int]) -> _Buffers:
        """The picture and its mirror image in water differ in size."""
        if size not in self._by_size:
            across, down = (padded(math.ceil(side / _SCOUT_BLOCK) + 1) for side in size)
            marched = [self._gpu.texture(size, 4, "f4") for _ in range(2)]
            found = [self._gpu.texture((across, down), 4, "f4") for _ in range(2 * CLEARING_TEXTURES)]
            hidden = self._gpu.texture((across, down), 1, "f4", np.full((down, across), _NO_HIT_M))
            self._by_size[size] = _Buffers(found[::2], found[1::2], hidden, self._gpu.mask(size), marched)
        return self._by_size[size]
