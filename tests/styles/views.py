"""Small scenes with no air, in which a stylised layer can be measured."""

import math

from tests.support import render

SIDE_PX = 96
PIXEL_M = 100
CAMERA_M = 40_000
HEIGHT_M = 400

LAYERS = {
    "dome": {"type": "dome", "shape": "plane", "radius": 1e6, "height": HEIGHT_M, "thickness": 100, "size": 600},
    "scroll": {"type": "scroll", "size": 600},
    "classic": {"type": "classic", "base": HEIGHT_M, "top": 900, "size": 600, "reach": 400_000},
    "matte": {"type": "matte", "base": HEIGHT_M, "top": 900, "size": 600, "reach": 400_000, "extinction": 0.04},
    "box": {"type": "box", "origin": [-3000, -3000, HEIGHT_M], "extent": [6000, 6000, 500], "size": 600},
}
FROM_ABOVE = {
    "position": [0, 0, CAMERA_M],
    "pitch": -90,
    "fov": 2 * math.degrees(math.atan(SIDE_PX * PIXEL_M / 2 / (CAMERA_M - HEIGHT_M))),
}
FROM_BELOW = {"position": [0, 0, 2], "pitch": 25, "fov": 70}


def layer(style, **keys):
    return {**LAYERS[style], **keys}


def view(*clouds, frame=1, output=None, **sections):
    """By default from above, north up, over a black ground, under a black sky, with the sun overhead."""
    scene = {
        "output": {"size": [SIDE_PX, SIDE_PX], "fps": 1, "frames": 8, **(output or {})},
        "time": {"speed": 1},
        "camera": FROM_ABOVE,
        "sun": {"azimuth": 270, "elevation": 90},
        "sky": {"model": "uniform", "luminance": 0},
        "ground": {"type": "flat", "albedo": 0},
        "clouds": list(clouds),
        "render": {"samples": 1},
        **sections,
    }
    return render(scene, frame, layers=True)


def opacity(*clouds, **sections):
    return view(*clouds, **sections).layers["cloud_opacity"]


def shadow(*clouds, **sections):
    return view(*clouds, **sections).layers["ground_shadow"]
