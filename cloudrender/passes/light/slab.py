"""Hands a slab's exact light to shaders/light/slab.comp and slab_source.glsl."""

import math
from dataclasses import replace

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.light.optics import Optics, beam_phase_table
from cloudrender.passes.light.ordinates import SKIN_DEPTH, TABLE_SIZE, solve_slab, unresolved_peak
from cloudrender.passes.light.phase import Lobes

# Under a lower sun the planet's curve matters, and the lattice's light takes over.
_LOW_SUN_SINES = (math.sin(math.radians(0.5)), math.sin(math.radians(2)))


class ExactSlab:
    def __init__(self, gpu: Gpu, lobes: Lobes, cascades: Cascades) -> None:
        self._lobes, self._peak = lobes, unresolved_peak(lobes)
        self._scattered = gpu.volume(TABLE_SIZE, 3, "f4")
        table = beam_phase_table(lobes, self._peak)
        lit = gpu.volume((cascades.cells, cascades.cells, cascades.levels), 1)
        self._textures = {
            "u_slab_scattered": self._scattered,
            "u_slab_phase": gpu.texture((table.shape[1], table.shape[0]), 1, "f4", table),
            "u_slab_lit": lit,
            "u_slab_lit_out": lit,
        }

    def prepare(self, optics: Optics, depth: float, sun_sine: float) -> Inputs:
        exact = replace(optics, peak=self._peak)
        share = float(np.interp(sun_sine, _LOW_SUN_SINES, (0, 1)))
        sun_sine = min(max(float(sun_sine), _LOW_SUN_SINES[0]), 1.0)
        scaled_depth = max(exact.scaled * depth, 1e-6)
        light = solve_slab(self._lobes, exact.scaled_albedo, scaled_depth, sun_sine)
        self._scattered.write(np.ascontiguousarray(light.scattered, np.float32))
        # The shadow volume counts a wider peak as part of the beam.
        in_beam = math.exp(-optics.scaled * depth / sun_sine) - math.exp(-scaled_depth / sun_sine)
        return {
            **self._textures,
            "u_slab_share": share,
            "u_slab_sun_sine": sun_sine,
            "u_slab_scaled": exact.scaled,
            "u_slab_albedo": exact.scaled_albedo,
            "u_slab_skins": scaled_depth / SKIN_DEPTH,
            "u_slab_from_base": light.from_base - (in_beam * sun_sine / math.pi, 0, 0),
            "u_slab_from_top": light.from_top,
        }
