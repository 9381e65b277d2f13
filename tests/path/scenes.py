"""Small scenes in plain light. They share few kinds of shader, since compiling takes longer than rendering."""

import numpy as np

from tests.support import render

HG = {"g": 0.85}
DROPLETS = {"diameter": 20}


def slab(depth, base=1000, top=1100, phase=HG, **keys):
    return {"type": "slab", "base": base, "top": top, "extinction": depth / (top - base), "phase": phase, **keys}


def grid(folder, densities, extinction, origin=(-500, -500, 1000), size=(1000, 1000, 500), **keys):
    np.save(folder / "grid.npy", np.asarray(densities, np.float32))
    box = {"origin": list(origin), "size": list(size)}
    return {"type": "grid", "file": str(folder / "grid.npy"), "extinction": extinction, "phase": HG, **box, **keys}


def panorama(clouds, altitude=10, sun_elevation=None, sky=0, ground=0, size=(24, 12), samples=8):
    """The sun, if there is one, gives 1 lux and stands in the centre column."""
    return {
        "output": {"size": list(size)},
        "camera": {"projection": "equirectangular", "position": [0, 0, altitude], "heading": 0, "exposure": "none"},
        "sun": {"azimuth": 0, "elevation": sun_elevation or 45, "illuminance": 1 if sun_elevation else 0},
        "sky": {"model": "uniform", "luminance": sky},
        "ground": {"type": "flat", "albedo": ground},
        "clouds": clouds,
        "render": {"integrator": "path", "samples": samples, "quality": "draft"},
    }


def upward(clouds, fov=1, **keys):
    """Straight up, with nothing below."""
    scene = panorama(clouds, **keys)
    camera = {"position": scene["camera"]["position"], "pitch": 90, "heading": 0, "fov": fov, "exposure": "none"}
    return {**scene, "camera": camera, "ground": {"type": "none"}}


def green(scene):
    return render(scene).pixels[..., 1]
