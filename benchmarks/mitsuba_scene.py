"""The scene of heap.py, told to Mitsuba."""

import math
from typing import Any

import mitsuba as mi
import numpy as np
from heap import EXTINCTION_PER_M, MEAN_COSINE, ORIGIN_M, SIZE_M, TARGET_M, View
from numpy.typing import NDArray

_GROUND_REACH_M = 1e5


def mitsuba_scene(view: View, densities: NDArray[np.float32], size_px: tuple[int, int]) -> Any:
    """In the variant that is set."""
    transform = mi.ScalarTransform4f
    half_m = np.divide(SIZE_M, 2)
    azimuth, elevation = math.radians(view.sun_azimuth_deg), math.radians(view.sun_elevation_deg)
    to_sun = math.sin(azimuth) * math.cos(elevation), math.cos(azimuth) * math.cos(elevation), math.sin(elevation)
    scene: dict[str, Any] = {
        "type": "scene",
        # Roulette from the default depth on would make every path's survival at most 0.95 a bounce, and fireflies.
        "integrator": {"type": "volpath", "max_depth": -1, "rr_depth": 100_000},
        "sensor": {
            "type": "perspective",
            "fov": view.fov_deg,
            "far_clip": 1e6,
            "to_world": transform().look_at(list(view.camera_m), list(TARGET_M), [0, 0, 1]),
            "film": _film(size_px),
        },
        "sun": {"type": "directional", "direction": [-part for part in to_sun], "irradiance": 1.0},
        "cloud": {
            "type": "cube",
            "to_world": transform().translate((ORIGIN_M + half_m).tolist()).scale(half_m.tolist()),
            "bsdf": {"type": "null"},
            "interior": {
                "type": "heterogeneous",
                "albedo": 1.0,
                "scale": EXTINCTION_PER_M,
                "phase": {"type": "hg", "g": MEAN_COSINE},
                "sigma_t": {
                    "type": "gridvolume",
                    "grid": mi.VolumeGrid(densities[..., None]),
                    "to_world": transform().translate(list(ORIGIN_M)).scale(list(SIZE_M)),
                },
            },
        },
    }
    if view.sky_luminance:
        scene["sky"] = {"type": "constant", "radiance": view.sky_luminance}
    if view.ground_albedo is not None:
        bsdf = {"type": "diffuse", "reflectance": view.ground_albedo}
        scene["ground"] = {"type": "rectangle", "to_world": transform().scale(_GROUND_REACH_M), "bsdf": bsdf}
    return mi.load_dict(scene)


def probes(view: View, size_px: tuple[int, int], stride_px: int) -> Any:
    """A sensor that sees the centres of a sparse lattice of a large picture's pixels, as one row."""
    forward = np.subtract(TARGET_M, view.camera_m) / math.dist(TARGET_M, view.camera_m)
    right = np.cross(forward, (0, 0, 1)) / math.hypot(*forward[:2])
    down = np.cross(forward, right)
    pitch = 2 * math.tan(math.radians(view.fov_deg) / 2) / size_px[0]
    columns, rows = (pitch * (np.arange(stride_px // 2, side, stride_px) + 0.5 - side / 2) for side in size_px)
    directions = [forward + column * right + row * down for row in rows for column in columns]
    meters = {
        f"meter{index:05}": {
            "type": "radiancemeter",
            "origin": list(view.camera_m),
            "direction": (direction / np.linalg.norm(direction)).tolist(),
            "film": _film((1, 1)),
        }
        for index, direction in enumerate(directions)
    }
    return mi.load_dict({"type": "batch", "film": _film((len(meters), 1)), **meters})


def _film(size_px: tuple[int, int]) -> dict[str, Any]:
    return {"type": "hdrfilm", "width": size_px[0], "height": size_px[1], "rfilter": {"type": "box"}}
