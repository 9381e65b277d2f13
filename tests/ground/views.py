"""Small scenes without air or clouds, in which the ground's light has closed forms."""

import math

from tests.support import render

SUN_LX = 1000


def bare(ground, camera, size=(32, 32), sky=0, elevation=60, azimuth=180, sun=SUN_LX, **more):
    return {
        "output": {"size": size},
        "sky": {"model": "uniform", "luminance": sky},
        "sun": {"elevation": elevation, "azimuth": azimuth, "illuminance": sun},
        "clouds": [],
        "ground": ground,
        "camera": {"exposure": "none", **camera},
        "render": {"samples": 1},
        **more,
    }


def from_above(side_m, centre=(0, 0), altitude_m=40_000):
    """North is up."""
    fov = max(math.degrees(2 * math.atan(0.5 * side_m / altitude_m)), 0.01)
    return {"position": [*centre, altitude_m], "pitch": -90, "heading": 0, "fov": fov}


def depth_m(scene):
    return render(scene, layers=True).layers["depth"]


def altitude_m(ground, place=(0, 0), camera_m=5000):
    return camera_m - depth_m(bare(ground, from_above(0, place, camera_m), (1, 1)))[0, 0]
