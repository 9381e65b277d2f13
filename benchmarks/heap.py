"""A grid cloud of our own, and the scene in which other renderers are held against ours."""

import math
from dataclasses import dataclass
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

CELLS = (96, 80, 56)
ORIGIN_M, SIZE_M = (-720, -600, 1000), (1440, 1200, 840)
TARGET_M = (0, 0, 1290)
EXTINCTION_PER_M, MEAN_COSINE = 0.05, 0.85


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
