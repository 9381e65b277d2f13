"""What the land does to a layer: it lifts it over ridges, pools it in valleys, and raises waves in the lee of peaks."""

import hashlib
import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.shape import Shape

_SIDE_M, _TEXELS = 96_000.0, 384
_FLOW_M = 350  # air passes over smaller bumps than this as over level ground
_VALLEY_M = 2500  # land that is lower than its mean over this distance is a valley
_MOST_LIFT_M = 260.0  # stable air goes round what is higher
_POOLING = 2.2  # in a sheet's deviations of moisture
_WAVY_RELIEF_M = 90  # from here on, the land's waves prevail over those that come from afar
_WAVELENGTH_WIDTHS = 2.4

Map = NDArray[np.floating]


class LandMap:
    """About the camera's first position; it fades out toward its rim. See `land_at` in media/plan/regions.glsl."""

    def __init__(self, gpu: Gpu, land: Land | None, centre_m: tuple[float, float], shape: Shape, size_m: float) -> None:
        self._centre_m = centre_m
        effects = np.zeros((1, 1, 4), np.float32)
        if land:
            effects = land_effects(land.altitudes_m(centre_m, _SIDE_M, _TEXELS), shape, size_m).astype(np.float32)
        self.most_lift_m = float(effects[..., 0].max())
        self.digest = hashlib.sha256(effects.round(1).tobytes()).hexdigest()
        self._texture = gpu.texture(effects.shape[:2], 4, "f4", effects)

    def inputs(self, camera_m: tuple[float, float]) -> Inputs:
        offset = 0.5 + np.subtract(camera_m, self._centre_m) / _SIDE_M
        return {"u_land": self._texture, "u_land_frame": (*offset, 1 / _SIDE_M)}


def land_effects(altitudes_m: Map, shape: Shape, size_m: float) -> Map:
    flow_m = _blurred(altitudes_m, _FLOW_M)
    relief_m = flow_m - _blurred(altitudes_m, _VALLEY_M)
    most_m = min(_MOST_LIFT_M, 0.8 * shape.thickness_m)
    # Land begins to lift a layer before it reaches it.
    reach = (flow_m - shape.top_m) / (2 * most_m) + 1 + (0 if shape.base_m <= altitudes_m.min() else 0.5)
    lift_m = most_m * np.tanh(np.logaddexp(0, 4 * reach) / 4)
    nearness = np.exp(-np.maximum(shape.base_m - flow_m, 0) / 300)
    pooling = -_POOLING * nearness * np.tanh(relief_m / max(float(relief_m.std()), 10))
    waves_m = _lee_waves_m(relief_m, shape, size_m)
    waviness = np.full_like(flow_m, min(float(relief_m.std()) / _WAVY_RELIEF_M, 1) ** 2)
    rim = np.clip(10 * np.minimum(np.linspace(0, 1, _TEXELS), np.linspace(1, 0, _TEXELS)), 0, 1)
    effects = np.stack([lift_m, pooling, waves_m / max(float(waves_m.std()), 1e-3), waviness], -1)
    return np.asarray(effects * (rim[:, None] * rim)[..., None])


def _lee_waves_m(relief_m: Map, shape: Shape, size_m: float) -> Map:
    """Each peak raises a crest over itself, and a fading train of them downwind."""
    offsets_m = np.fft.fftfreq(_TEXELS, 1 / _SIDE_M)
    downwind, across = np.tensordot(shape.wind_frame(), np.meshgrid(offsets_m, offsets_m), 1) / size_m
    fading = np.where(downwind < 0, np.exp(-((downwind / 0.7) ** 2)), np.exp(-np.abs(downwind) / 2.5))
    train = np.cos(math.tau * downwind / _WAVELENGTH_WIDTHS) * fading * np.exp(-((across / 0.55) ** 2))
    peaks_m = np.maximum(relief_m, 0) ** 2
    waves_m = np.fft.irfft2(np.fft.rfft2(peaks_m - peaks_m.mean()) * np.fft.rfft2(train))
    return _blurred(waves_m, 0.12 * size_m)


def _blurred(values: Map, deviation_m: float) -> Map:
    rows, columns = (frequencies(_TEXELS, _SIDE_M / _TEXELS) for frequencies in (np.fft.fftfreq, np.fft.rfftfreq))
    passed = np.exp(-2 * (math.pi * deviation_m) ** 2 * (rows[:, None] ** 2 + columns**2))
    return np.fft.irfft2(np.fft.rfft2(values) * passed)
