"""A grid cloud of our own, and the same scene told to cloudrender and to Mitsuba."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import mitsuba as mi
import numpy as np
from numpy.typing import NDArray

CELLS = (96, 80, 56)
ORIGIN_M, SIZE_M = (-720, -600, 1000), (1440, 1200, 840)
TARGET_M = (0, 0, 1290)
EXTINCTION_PER_M, MEAN_COSINE = 0.05, 0.85
_GROUND_REACH_M = 1e5


@dataclass(frozen=True)
class View:
    camera_m: tuple[float, float, float]
    fov_deg: float
    sun_azimuth_deg: float
    sun_elevation_deg: float
    sky_luminance: float = 0.0
    """For a sun of 1 lux."""
    ground_albedo: float | None = None


def make_cloud() -> NDArray[np.float32]:
    """A heap of spheres with smaller ones on them, a flat base, and a density that grows with height. [z, y, x]."""
    random = np.random.default_rng(3)
    axes = [((np.arange(count) + 0.5) / count) * size for count, size in zip(CELLS, SIZE_M, strict=True)]
    z, y, x = np.meshgrid(axes[2], axes[1] - SIZE_M[1] / 2, axes[0] - SIZE_M[0] / 2, indexing="ij", sparse=True)
    spheres = []
    for _ in range(22):
        east, north = random.uniform(-1, 1, 2) * (440, 310)
        height = random.uniform(0.1, 1) * 640 * math.exp(-((east / 380) ** 2) - (north / 320) ** 2)
        centre, radius = np.array([east, north, height]), random.uniform(120, 200)
        bumps = random.normal(size=(12, 3))
        spheres.append((centre, radius))
        spheres += [(centre + radius * bump / np.linalg.norm(bump), random.uniform(35, 70)) for bump in bumps]
    depth_m = np.full(CELLS[::-1], -np.inf)
    for (east, north, height), radius in spheres:
        depth_m = np.maximum(depth_m, radius - np.sqrt((x - east) ** 2 + (y - north) ** 2 + (z - height) ** 2))
    return (np.clip(np.minimum(depth_m, z - 15) / 30, 0, 1) * (0.4 + 0.6 * np.sqrt(z / SIZE_M[2]))).astype(np.float32)


def our_scene(view: View, file: Path) -> dict[str, Any]:
    cloud = {"type": "grid", "file": str(file), "origin": list(ORIGIN_M), "size": list(SIZE_M)}
    return {
        "camera": {"position": list(view.camera_m), "look_at": list(TARGET_M), "fov": view.fov_deg, "exposure": "none"},
        "sun": {"azimuth": view.sun_azimuth_deg, "elevation": view.sun_elevation_deg, "illuminance": 1},
        "sky": {"model": "uniform", "luminance": view.sky_luminance},
        "ground": {"type": "none"} if view.ground_albedo is None else {"type": "flat", "albedo": view.ground_albedo},
        "clouds": [{**cloud, "extinction": EXTINCTION_PER_M, "phase": {"g": MEAN_COSINE}}],
    }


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
