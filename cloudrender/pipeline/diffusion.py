"""Spreads the light of marched clouds across the picture, as many scatterings do; see view/diffuse.frag."""

import math
from collections.abc import Sequence
from typing import NamedTuple

import moderngl

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.media.medium import Profile

# A spread is a standard deviation.
_SPREAD_FREE_PATHS = 1.8
_WIDEST_CLOUDS = 0.02  # in thin cloud light leaves before it has gone so far
_WIDEST_PICTURES = 1 / 200  # more would blur haloes and the glow round the sun, which belong to directions
_MOST_STEPS = 4  # together they must stay within a tile's apron


class CloudAverages(NamedTuple):
    """What view/compose.frag keeps of the clouds alone."""

    light: moderngl.Texture
    """Radiance and opacity."""
    guides: moderngl.Texture
    """Inverse depth and the spread in metres, each times the opacity."""


def spread_m(profile: Profile) -> float:
    return min(_SPREAD_FREE_PATHS / max(profile.most_extinction_per_m, 1e-9), _WIDEST_CLOUDS * profile.cloud_m)


def diffuse(
    gpu: Gpu, light: moderngl.Texture, cloud: CloudAverages, spares: Sequence[moderngl.Texture], inputs: Inputs
) -> moderngl.Texture:
    """The picture's new light, in one of two spare textures."""
    widest_px = _WIDEST_PICTURES * max(inputs["u_picture_size_px"])
    count = min(math.ceil(math.log(1 + 5 * widest_px**2, 4)), _MOST_STEPS)  # n steps give a variance of (4^n - 1) / 6
    inputs = {
        **inputs,
        "u_light": light,
        "u_marched_cloud": cloud.light,
        "u_cloud_guides": cloud.guides,
        "u_widest_px": widest_px,
    }
    source = cloud.light
    for step in range(count):
        own = {"u_cloud": source, "u_stride_px": 2**step}
        source = spares[step % 2]
        gpu.draw("view/diffuse.frag", source, {**inputs, **own}, {"IS_LAST": step == count - 1})
    return source
