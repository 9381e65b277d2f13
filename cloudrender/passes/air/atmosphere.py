"""What the air is made of, and the tables that depend on nothing else."""

import math
from typing import Any, TypedDict

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.air import spectrum
from cloudrender.passes.air.spectrum import AIR_SCALE_HEIGHT_M, WAVELENGTHS_NM
from cloudrender.scene.sections.sky import Sky

PLANET_RADIUS_M = 6_371_000.0
_HAZE_SCALE_HEIGHT_M = 1400.0
_HAZE_ALBEDO = 0.98
_HAZE_PEAK_SHARE = 0.15  # of its scattering, so nearly forward that the light counts as not scattered at all
_HIGH_HAZE_DEPTH = 0.008  # the part of the aerosol that lies up to the stratosphere, and colours twilight
_COLUMNS_SIZE = (192, 64)
_DIFFUSE_SIZE = (48, 16)
_RUNGS_AN_OCTAVE = 2
_LOWEST_RUNG_DEPTH = 0.02
_KEPT_SOLUTIONS = 32

DEFINES: Defines = {
    "AIR_SCALE_HEIGHT_M": AIR_SCALE_HEIGHT_M,
    "HAZE_SCALE_HEIGHT_M": _HAZE_SCALE_HEIGHT_M,
    "HAZE_ALBEDO": _HAZE_ALBEDO,
    "HAZE_PEAK_SHARE": _HAZE_PEAK_SHARE,
    "COLUMNS_SIZE": f"vec2{_COLUMNS_SIZE}",
    "DIFFUSE_SIZE": f"vec2{_DIFFUSE_SIZE}",
}

_solutions: dict[tuple[float, ...], NDArray[Any]] = {}


def aerosol_depth(sky: Sky, video_s: float) -> float:
    """With `visibility`, the depth at which contrast falls to 2% over that distance (Koschmieder)."""
    if sky.visibility is None:
        return sky.aerosol_depth.at(video_s)
    air_per_m = float(spectrum.rayleigh_depth(np.array(550.0))) / AIR_SCALE_HEIGHT_M
    haze_per_m = max(-math.log(0.02) / sky.visibility.at(video_s) - air_per_m, 0.0)
    return haze_per_m * _HAZE_SCALE_HEIGHT_M / (1 - _HAZE_ALBEDO * _HAZE_PEAK_SHARE) + _HIGH_HAZE_DEPTH


class AirTables(TypedDict):
    """What air/atmosphere.glsl reads."""

    u_air_depths: tuple[NDArray[Any], ...]
    u_rec709_from_samples: NDArray[Any]
    u_air_columns: moderngl.Texture
    u_air_diffuse: moderngl.Texture
    u_air_flow: moderngl.Texture


class Atmosphere:
    def __init__(self, gpu: Gpu, fineness: float = 0.0) -> None:
        """`fineness` is that of the haze: from 0, sea salt that whitens the sky, to 1, smoke that turns it cyan."""
        self._gpu, self._fineness = gpu, fineness
        self._columns = gpu.texture(_COLUMNS_SIZE, 4, "f4")
        self._diffuse = [[gpu.texture(_DIFFUSE_SIZE, 4, "f4") for _ in range(2)] for _ in range(2)]
        gpu.draw("air/columns.frag", self._columns, {}, DEFINES)

    def inputs(self, depth: float, ground_albedo: tuple[float, float, float]) -> AirTables:
        """Multiple scattering is solved on a ladder of aerosol depths, so that keyframed haze costs few solutions."""
        rung = _RUNGS_AN_OCTAVE * math.log2(1 + depth / _LOWEST_RUNG_DEPTH)
        below = math.floor(rung + 1e-9)
        tables = self._solution(below, ground_albedo)
        if rung - below > 1e-6:
            tables = tables + np.float32(rung - below) * (self._solution(below + 1, ground_albedo) - tables)
        for texture, table in zip(self._diffuse[0], tables, strict=True):
            texture.write(table.tobytes())
        return self._inputs(depth)

    def _inputs(self, depth: float) -> AirTables:
        high = _HIGH_HAZE_DEPTH * -math.expm1(-depth / _HIGH_HAZE_DEPTH)
        exponent = 0.3 + (0.35 + 1.1 * self._fineness) / (1 + depth)  # thick haze is of swollen droplets, and greyer
        return {
            "u_air_depths": (
                spectrum.rayleigh_depth(WAVELENGTHS_NM),
                (depth - high) * spectrum.angstrom(WAVELENGTHS_NM, exponent),
                high * spectrum.angstrom(WAVELENGTHS_NM, 1.2),
                spectrum.ozone_depth(WAVELENGTHS_NM),
            ),
            "u_rec709_from_samples": spectrum.rec709_from_samples(),
            "u_air_columns": self._columns,
            "u_air_diffuse": self._diffuse[0][0],
            "u_air_flow": self._diffuse[0][1],
        }

    def _solution(self, rung: int, ground_albedo: tuple[float, float, float]) -> NDArray[Any]:
        """Each draw adds one order of scattering."""
        key = (rung, self._fineness, *ground_albedo)
        if key not in _solutions:
            depth = _LOWEST_RUNG_DEPTH * (2 ** (rung / _RUNGS_AN_OCTAVE) - 1)
            albedo = np.interp(WAVELENGTHS_NM, (460, 545, 610), ground_albedo[::-1])
            self._diffuse[0][0].write(np.full((*_DIFFUSE_SIZE, 4), -80, np.float32).tobytes())
            self._diffuse[0][1].write(np.zeros((*_DIFFUSE_SIZE, 4), np.float32).tobytes())
            for _ in range(min(round(4 + 2 * max(ground_albedo) + 6 * depth), 40)):
                inputs = {**self._inputs(depth), "u_spectral_albedo": albedo}
                self._gpu.draw("air/diffuse.frag", self._diffuse[1], inputs, DEFINES)
                self._diffuse.reverse()
            if len(_solutions) >= _KEPT_SOLUTIONS:
                del _solutions[next(iter(_solutions))]
            _solutions[key] = np.array([self._gpu.read(texture) for texture in self._diffuse[0]])
        return _solutions[key]
