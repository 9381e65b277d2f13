"""Refits `BEAM_FIT` of passes/light/optics.py: the light under decks lit by the lattice, against PythonicDISORT.

    python benchmarks/fit_beam.py

It prints the values to write there, and their errors on decks that were kept out of the fit.
"""

import math
import tempfile
from pathlib import Path

import numpy as np
from PythonicDISORT import pydisort
from scipy.optimize import least_squares

from cloudrender.frame import Request
from cloudrender.passes.light import layer
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping

MEAN_COSINE, GROUND_ALBEDO, STREAMS = 0.85, 0.1, 32
# Optical depth, and the sun's elevation.
FITTED = [(3, 6), (1.5, 20), (3, 60), (8, 35), (10, 12), (30, 5), (30, 22)]
HELD_OUT = [(2, 10), (6, 5), (6, 25), (20, 9), (20, 15), (60, 40), (5, 80)]


def true_irradiance(depth: float, elevation_deg: float) -> float:
    moments, sine = MEAN_COSINE ** np.arange(STREAMS + 1), math.sin(math.radians(elevation_deg))
    options = {"f_arr": moments[-1], "only_flux": True, "BDRF_Fourier_modes": [GROUND_ALBEDO]}
    return sum(pydisort(depth, 1 - 1e-6, STREAMS, moments, sine, 1, 0, **options)[2](depth))


def renderer(depth: float, elevation_deg: float, file: Path) -> Renderer:
    """It looks down at the ground under an even grid."""
    deck = {"type": "grid", "file": str(file), "origin": [-2e5, -2e5, 500], "size": [4e5, 4e5, 200]}
    scene = {
        "output": {"size": [4, 4]},
        "camera": {"position": [0, 0, 10], "pitch": -90, "exposure": "none"},
        "sun": {"azimuth": 0, "elevation": elevation_deg, "illuminance": 1},
        "sky": {"model": "uniform", "luminance": 0},
        "ground": {"type": "flat", "albedo": GROUND_ALBEDO},
        "clouds": [{**deck, "extinction": depth / 200, "phase": {"g": MEAN_COSINE}}],
        "render": {"quality": "draft"},
    }
    return Renderer(scene_from_mapping(scene))


def errors(fit: np.ndarray, decks: list[tuple[int, int]], file: Path) -> list[float]:
    layer.BEAM_FIT = tuple(fit)
    found = []
    for deck in decks:
        with renderer(*deck, file) as made:
            irradiance = made.render(1, Request("linear")).pixels.mean() * math.pi / GROUND_ALBEDO
        found.append(irradiance / true_irradiance(*deck) - 1)
    return found


def main() -> None:
    with tempfile.TemporaryDirectory() as folder:
        np.save(file := Path(folder) / "even.npy", np.ones((2, 2, 2), np.float32))
        best = least_squares(errors, (0.5, 2, 0.25, 0.3), diff_step=0.05, max_nfev=3, args=(FITTED, file)).x
        print(f"BEAM_FIT = {tuple(best.round(2).tolist())}")
        for (depth, elevation_deg), error in zip(HELD_OUT, errors(best, HELD_OUT, file), strict=True):
            print(f"optical depth {depth}, sun {elevation_deg}°: {error:+.1%}")


if __name__ == "__main__":
    main()
