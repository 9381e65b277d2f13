"""Tries several widths for the sideways spread of the march's light, against the path tracer.

    python benchmarks/spread.py

The table gives by how much each changes the mean squared error of fine detail, in squared percent. The tracer's noise
drops out of that difference. The first column is the march without any spread, and the best is the most negative.
"""

from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from cloudrender.frame import Request
from cloudrender.pipeline import diffusion
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

FREE_PATHS = (0, 0.45, 0.9, 1.8, 3.6, 7.2)
FINE_PX = 6
# Each with its layer, and the camera's height and pitch.
VIEWS = {
    "cumulus from below": ({"type": "cumulus", "coverage": 0.6}, 2, 22),
    "cumulus from above": ({"type": "cumulus", "coverage": 0.6}, 4000, -25),
    "stratocumulus": ({"type": "stratocumulus", "coverage": 0.85}, 2, 22),
    "altocumulus": ({"type": "altocumulus", "coverage": 0.7}, 2, 50),
}


def green(layer: dict[str, Any], height_m: float, pitch_deg: float, **settings: Any) -> NDArray[np.float32]:
    scene = {
        "output": {"size": [640, 32]},
        "sun": {"azimuth": 120, "elevation": 40},
        "camera": {"position": [0, 0, height_m], "pitch": pitch_deg, "fov": 36, "exposure": "none"},
        "ground": "flat",
        "clouds": [layer],
        "render": settings,
    }
    with Renderer(scene_from_mapping(scene)) as renderer:
        return renderer.render(1, Request("linear")).pixels[..., 1]


def main() -> None:
    print("| Free paths |", " | ".join(map(str, FREE_PATHS)), "|\n|---|" + "---|" * len(FREE_PATHS))
    for name, view in VIEWS.items():
        traced = green(*view, integrator="path", samples=64, exact_bounces=7)
        squares = []
        for free_paths in FREE_PATHS:
            diffusion._SPREAD_FREE_PATHS = free_paths
            error = 100 * (green(*view, samples=8) - traced) / ndimage.gaussian_filter(traced, FINE_PX)
            squares.append(np.mean((error - ndimage.gaussian_filter(error, FINE_PX)) ** 2))
        print(f"| {name} |", " | ".join(f"{square - squares[0]:+.2f}" for square in squares), "|", flush=True)


if __name__ == "__main__":
    main()
