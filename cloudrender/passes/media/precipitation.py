"""What falls from a layer, as a medium of its own; see media/rain.glsl."""

from dataclasses import replace

from cloudrender.gl.source import Defines
from cloudrender.passes.media.medium import Medium, MediumFrame, Profile
from cloudrender.passes.media.shape import Shafts
from cloudrender.scene.sections.genera import Cloud
from cloudrender.timeline.state import FrameState

_SNOW_DIMMING = 3.0  # flakes hide more of the view than the same water in drops
_SNOW_TRAILING, _VIRGA_TRAILING = 2.0, 2.5  # against rain, which falls faster
_HEAVIEST_VIRGA_PER_M = 0.012
_LONGEST_VIRGA_M = 1300.0
_STEPS = 24  # from the cloud down


class Precipitation:
    def __init__(self, spec: Cloud, cloud: Medium, shafts: Shafts, floor_m: float) -> None:
        self.spec, self._cloud, self._shafts, self._floor_m = spec, cloud, shafts, floor_m
        shaders = {"MEDIUM_SHADER": "media/rain.glsl", "MEDIUM_CLOUD_SHADER": cloud.defines["MEDIUM_SHADER"]}
        self.defines: Defines = {**cloud.defines, **shaders}
        keyed_s = [*spec.base.times_s, *(t for key in ("rain", "snow", "virga") for t in spec.feature(key).times_s)]
        spans_m = [self._span_m(video_s) for video_s in keyed_s]
        self.profile = Profile(
            cloud_m=cloud.profile.cloud_m,
            depth_m=max(top_m - bottom_m for bottom_m, top_m in spans_m),
            highest_m=max(top_m for _, top_m in spans_m),
            most_extinction_per_m=max(sum(self._extinctions_per_m(video_s)) for video_s in keyed_s),
        )

    def prepare(self, state: FrameState) -> MediumFrame:
        cloud, (bottom_m, top_m) = self._cloud.prepare(state), self._span_m(state.video_s)
        rain, snow, virga = self._extinctions_per_m(state.video_s)
        whole = rain + snow + virga + 1e-20
        trailing = (rain + _SNOW_TRAILING * snow + _VIRGA_TRAILING * virga) / whole
        own = {
            "u_medium_fall": ((rain + snow) / whole, self._virga_m(state.video_s), trailing, self._shafts.height),
            "u_medium_shafts": (1 / self._shafts.full_density, self._shafts.streaks + 0.2 * virga / whole),
        }
        return replace(
            cloud,
            base_m=bottom_m,
            top_m=top_m,
            max_extinction_per_m=rain + snow + virga,
            detail_m=max(min(top_m - bottom_m, 0.5 * self.profile.cloud_m), 200) / _STEPS,
            own_inputs={**cloud.own_inputs, **own},
        )

    def _extinctions_per_m(self, video_s: float) -> tuple[float, float, float]:
        rain, snow, virga = (self.spec.feature(key).at(video_s) for key in ("rain", "snow", "virga"))
        heaviest = self._shafts.heaviest_per_m
        return heaviest * rain, heaviest * _SNOW_DIMMING * snow, _HEAVIEST_VIRGA_PER_M * virga

    def _virga_m(self, video_s: float) -> float:
        return min(max(0.7 * (self.spec.base.at(video_s) - self._floor_m), 50), _LONGEST_VIRGA_M)

    def _span_m(self, video_s: float) -> tuple[float, float]:
        """It reaches a little way into the cloud, so that no gap shows under a lifted base."""
        base_m, top_m = self.spec.heights_m(video_s)
        bottom_m = self._floor_m if self.spec.ever_has("rain", "snow") else base_m - self._virga_m(video_s)
        return min(bottom_m, base_m), base_m + min(0.5 * (top_m - base_m), 300)
