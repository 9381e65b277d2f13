"""Waves and wind on water; see shaders/ground/water.glsl."""

import math

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.ground.fields import Field, random_field
from cloudrender.passes.ground.tables import grain_inputs
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.ground import Sea, Terrain
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

_GRAVITY_M_S2 = 9.81
_DIFFUSE_REFLECTANCE = 0.066
_TILE_CELLS = 256
_WAVES_A_TILE = 24
_WAVELENGTHS_M = 0.11 * 2.37 ** np.arange(8)
_TURNS_RAD = np.array([0.9, -0.7, 0.5, -0.45, 0.3, -0.25, 0.15, -0.1])  # short waves stray further from the wind
_WAVES_SHARE = 0.8  # of the slopes' variance
_SLICK_BLUR = 0.15  # for each unit of the ripples' slope, between gusts
_STREAK_LENGTH = 8  # as in the shader
_GUST_PERIOD_M = 32 * 4096  # every tile of gusts fits into this


class Water:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Sea | Terrain) -> None:
        self._scene, self._spec = scene, spec
        self._fixed = {"u_waves": gpu.texture((_TILE_CELLS,) * 2, 4, "f4", _wave_tile(), wrap=True)}
        self._fixed.update(grain_inputs(gpu) if isinstance(spec, Sea) else {})

    def albedo(self, state: FrameState) -> tuple[float, ...]:
        """Under an even sky."""
        body = self._spec.water_color.at(state.video_s)
        return tuple(_DIFFUSE_REFLECTANCE + (1 - _DIFFUSE_REFLECTANCE) * channel for channel in body)

    def least_blur_rad(self) -> float:
        """Of what it mirrors, at any time in the clip: even where a pixel resolves the waves, ripples are left."""
        times_s = np.linspace(0, self._scene.output.length_s, 33)
        calmest = slope_variance(min(self._wind_m_s(float(video_s)) for video_s in times_s))
        return _SLICK_BLUR * math.sqrt((1 - _WAVES_SHARE) * calmest)

    def level_m(self, state: FrameState) -> float:
        level = None if isinstance(self._spec, Sea) else self._spec.water_level
        return 0.0 if level is None else level.at(state.video_s)

    def inputs(self, state: FrameState) -> Inputs:
        wind_m_s = self._wind_m_s(state.video_s)
        camera_m = np.array(state.camera.position_m[:2])
        # Waves keep their first heading, or the whole sea would wheel about the origin when the wind turns.
        headings = math.radians(self._scene.wind.from_.at(0) + 180) + _TURNS_RAD
        along = np.stack([np.sin(headings), np.cos(headings)], -1)
        across = along[:, ::-1] * (-1, 1)
        tiles_m = _WAVELENGTHS_M * _WAVES_A_TILE
        # In a timelapse true waves would strobe, so they never run faster than in real time.
        time_s = math.copysign(min(abs(state.world_s), abs(state.video_s)), state.world_s)
        periods = time_s * np.sqrt(_GRAVITY_M_S2 / (math.tau * _WAVELENGTHS_M))
        # Groups of waves travel at half the speed of the crests; the phase makes up the other half.
        shifts = np.stack([along @ camera_m / tiles_m - 0.5 * periods / _WAVES_A_TILE, across @ camera_m / tiles_m], -1)
        phases = math.tau * (0.5 * periods % 1)
        variance = slope_variance(wind_m_s)
        deviations = np.sqrt(variance * _shares(wind_m_s))
        gust_m, downwind = camera_m - 0.3 * np.array(drift_m(self._scene, None, state.video_s)), along[-1]
        streak_m = np.array([gust_m @ downwind / _STREAK_LENGTH, gust_m @ across[-1]])
        return {
            **self._fixed,
            "u_wave_frames": np.column_stack([along / tiles_m[:, None], shifts % 1]),
            "u_wave_states": np.column_stack([np.cos(phases), np.sin(phases), deviations, _WAVELENGTHS_M]),
            "u_wave_height_m": np.linalg.norm(deviations * _WAVELENGTHS_M) / math.tau,
            "u_slope_variance": variance,
            "u_gust_shift_m": gust_m % _GUST_PERIOD_M,
            "u_streak_frame": (*downwind, *streak_m % _GUST_PERIOD_M),
            "u_gustiness": 1 / (1 + (wind_m_s / 2) ** 2),
            "u_foam": min(3.84e-6 * wind_m_s**3.41, 0.3),  # Monahan and O'Muircheartaigh 1980
            "u_water_albedo": self._spec.water_color.at(state.video_s),
        }

    def _wind_m_s(self, video_s: float) -> float:
        if self._spec.water_wind is not None:
            return self._spec.water_wind.at(video_s)
        return self._scene.wind.speed.at(video_s) / (1 if isinstance(self._spec, Sea) else 6)


def slope_variance(wind_m_s: float) -> float:
    """Of both directions together. Cox and Munk 1954, faded to a mirror in winds too light to raise ripples."""
    wind_m_s = min(wind_m_s, 40)
    return (0.003 + 0.00512 * wind_m_s) * (1 - math.exp(-((wind_m_s / 3) ** 4)))


def _shares(wind_m_s: float) -> Field:
    """Of the variance: alike in each band up to the longest waves that the wind raises; ripples have the rest."""
    longest_m = 0.35 * wind_m_s**2 + 0.5
    weights = np.exp(-((_WAVELENGTHS_M / longest_m) ** 2))
    return np.asarray(_WAVES_SHARE * weights / weights.sum(), np.float32)


def _wave_tile() -> Field:
    """One band of waves that run along x: their complex slope along and across, with unit variance in all."""
    along, across = np.meshgrid(*[np.fft.fftfreq(_TILE_CELLS, 1 / _TILE_CELLS)] * 2)
    number = np.maximum(np.hypot(along, across), 1e-3)
    spectrum = np.exp(-((np.log(number / _WAVES_A_TILE) / 0.4) ** 2)) * np.maximum(along / number, 0) ** 2
    waves = spectrum * np.exp(1j * math.tau * random_field(number.shape, 80))
    slopes = [np.fft.ifft2(waves * part / number) for part in (along, across)]
    tile = np.stack([slopes[0].real, slopes[1].real, slopes[0].imag, slopes[1].imag], -1)
    return np.asarray(tile / np.sqrt(2 * np.mean(tile**2)), np.float32)
