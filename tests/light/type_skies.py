"""One small sky of each cloud type. `python -m tests.light.type_skies` path-traces them anew."""

import sys
from pathlib import Path

import numpy as np

from tests.support import render

TRACED = Path(__file__).with_name("traced")
SIZE, BLOCK = (32, 24), 8
# Each with the sun's azimuth and elevation, and the camera's height.
VIEWS = {
    "cumulus": (130, 35, 2),
    "cumulonimbus": (220, 30, 2),
    "stratocumulus": (100, 25, 3500),
    "stratus": (200, 50, 2),
    "nimbostratus": (90, 40, 6000),
    "altocumulus": (70, 15, 2),
    "altostratus": (160, 45, 2),
    "cirrocumulus": (80, 50, 2),
    "cirrostratus": (90, 30, 2),
    "cirrus": (290, 40, 2),
    "fog": (250, 20, 900),
}


def picture(kind, **settings):
    """The mean green of each block, in units of the sun."""
    azimuth, elevation, height_m = VIEWS[kind]
    own = {"rain": 0} if "nimb" in kind else {"coverage": 0.7}
    scene = {
        "output": {"size": SIZE},
        "sun": {"azimuth": azimuth, "elevation": elevation, "illuminance": 1},
        "sky": {"model": "uniform", "luminance": 0.02},
        "camera": {"position": [0, 0, height_m], "pitch": 21 if height_m == 2 else -35, "fov": 45, "exposure": "none"},
        "ground": {"type": "flat", "albedo": 0.15},
        "clouds": [{"type": kind, **own}],
        "render": settings,
    }
    return render(scene).pixels[..., 1].reshape(SIZE[1] // BLOCK, BLOCK, -1, BLOCK).mean((1, 3))


if __name__ == "__main__":
    TRACED.mkdir(exist_ok=True)
    for name in sys.argv[1:] or VIEWS:
        samples = 384 if name == "cumulonimbus" else 1024  # its paths are ten times as long
        np.savetxt(TRACED / f"{name}.txt", picture(name, integrator="path", samples=samples), "%.5f")
