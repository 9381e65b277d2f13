"""Turns a procedural layer's keys, at one instant, into the numbers that its shaders read."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.program import Inputs
from cloudrender.passes.media.envelope import PATTERN_PERIOD
from cloudrender.passes.media.genera import Genus
from cloudrender.passes.media.medium import MediumFrame
from cloudrender.scene.sections.weather import Weather

_CHURN_PER_LIFETIME = np.array([0.31, -0.23, 0.42])  # in periods of the middle noise


@dataclass(frozen=True)
class Shape:
    """All that decides how a layer's clouds are formed, but not where or when."""

    genus: Genus
    size_m: float
    scale_m: float
    """The unit of relief: the size, or less in a layer so thin that it would be torn apart."""
    base_m: float
    top_m: float
    extinction_per_m: float
    detail: float
    shear: float

    @classmethod
    def of(cls, genus: Genus, spec: Weather, video_s: float, lowered_base_m: float | None) -> "Shape":
        def heights_m(at_s: float) -> tuple[float, float]:
            base_m, top_m = spec.heights_m(at_s)
            return base_m if lowered_base_m is None else lowered_base_m, top_m

        base_m, top_m = heights_m(0)
        # Thicker layers have wider clouds, but not in proportion: they tower.
        size_m = spec.size or genus.usual_size_m * max((top_m - base_m) / spec.usual_thickness_m, 0.2) ** 0.62
        extinction_per_m = spec.extinction.at(video_s) * spec.density.at(video_s)
        detail, shear = spec.detail.at(video_s), spec.shear.at(video_s)
        base_m, top_m = heights_m(video_s)
        scale_m = min(size_m, 1.5 * genus.usual_size_m * (top_m - base_m) / spec.usual_thickness_m)
        return cls(genus, size_m, scale_m, base_m, top_m, extinction_per_m, detail, shear)

    @property
    def thickness_m(self) -> float:
        return self.top_m - self.base_m

    def frame(self, place_m: tuple[float, float], lifetimes: float, grain_rad: float, seed: int) -> MediumFrame:
        """Seen from `place_m` in the drifting pattern; the envelope is yet to be added."""
        genus, size_m, scale_m = self.genus, self.size_m, self.scale_m
        relief_m = np.multiply(genus.relief, scale_m) * (1, max(self.detail, 0.02), self.detail)
        hang_m = genus.hang * scale_m
        east, north = math.sin(grain_rad), math.cos(grain_rad)
        noise_per_m = 1 / (genus.noise_period * size_m)
        along_grain = np.array([[east, north, 0], [-north, east, 0], [0, 0, 1]])
        to_noise = _tilt(genus.noise_tilt) @ np.diag(genus.noise_squash) @ along_grain * noise_per_m
        noise_origin = to_noise @ [*place_m, -self.base_m - genus.rise * size_m * lifetimes]
        inputs: Inputs = {
            "u_thickness_m": self.thickness_m,
            "u_size_m": size_m,
            "u_swell_m": 0.5 * relief_m.sum(),
            "u_lifetimes": lifetimes % PATTERN_PERIOD,
            "u_pattern_offset": (np.divide(place_m, size_m) + PATTERN_PERIOD / 2) % PATTERN_PERIOD - PATTERN_PERIOD / 2,
            "u_grain": (east, north),
            "u_raggedness": genus.raggedness,
            "u_sheet": genus.sheet,
            "u_seed": seed,
            "u_medium_lean": (self.shear * east, self.shear * north),
            "u_medium_envelope_m": (self.base_m, self.thickness_m),
            "u_medium_to_noise": to_noise.T,
            "u_medium_hang_m": hang_m,
            "u_medium_noise_per_m": noise_per_m,
            "u_medium_noise_offset": (noise_origin + np.array([seed % 97 / 97, seed % 89 / 89, 0])) % 1,
            "u_medium_churn": lifetimes * _CHURN_PER_LIFETIME % 1,
            "u_medium_relief_m": relief_m,
            "u_medium_edge_m": np.multiply(genus.edge, scale_m),
            "u_medium_ripening": (genus.base_density, 1 / (genus.ripe_height * scale_m)),
        }
        detail_m = genus.step * scale_m
        return MediumFrame(self.base_m - hang_m, self.top_m, self.extinction_per_m, detail_m, inputs)


def _tilt(slopes: tuple[float, float]) -> NDArray[np.float64]:
    """A rotation whose third axis climbs by these slopes along the first two."""
    up = np.array([*slopes, 1]) / math.hypot(*slopes, 1)
    across = np.cross(up, [1, 0, 0]) / math.hypot(up[1], up[2])
    return np.array([np.cross(across, up), across, up])
