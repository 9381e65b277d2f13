"""Clear skies for the tests of air and display."""

import numpy as np

from cloudrender.frame import Request
from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

SUN_LX = 130_000


def clear_sky(sun_deg=40, size=(128, 72), **sections):
    """In cd/m², with no moon, looking north at the sun's azimuth. Sections are merged one level deep."""
    scene = {
        "output": {"size": list(size)},
        "sun": {"azimuth": 0, "elevation": sun_deg, "illuminance": SUN_LX},
        "moon": {"enabled": False},
        "camera": {"exposure": "none", "heading": 0},
        "ground": {"type": "flat", "albedo": 0.1},
        "clouds": [],
        "render": {"samples": 1},
    }
    merged = {name: {**scene.get(name, {}), **keys} for name, keys in sections.items() if isinstance(keys, dict)}
    return {**scene, **sections, **merged}


def panorama(sun_deg=40, size=(180, 90), camera=None, **sections):
    return clear_sky(sun_deg, size, camera={"projection": "equirectangular", **(camera or {})}, **sections)


def clip(mapping, count, encoding="linear"):
    """[frame, row, column, channel], a frame each second."""
    mapping = {**mapping, "output": {**mapping["output"], "fps": 1, "frames": count}}
    with Renderer(scene_from_mapping(mapping, None)) as renderer:
        return np.array([renderer.render(number + 1, Request(encoding)).pixels for number in range(count)])


def luminance(pixels):
    return pixels[..., :3] @ LUMINANCE_WEIGHTS


def pixel_solid_angles(height, width):
    """Of a panorama, as [row, 1]."""
    return -np.diff(np.sin(np.linspace(np.pi / 2, -np.pi / 2, height + 1)))[:, None] * 2 * np.pi / width


def roughness(values, axis=0):
    """The largest second difference of the logarithm: a line, a step or a pop makes it large."""
    return np.abs(np.diff(np.log(values), 2, axis)).max()
