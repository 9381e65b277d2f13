"""The media of the procedural cloud types."""

import math
from dataclasses import replace

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.media.coverage import amount_table
from cloudrender.passes.media.envelope import Envelope
from cloudrender.passes.media.genera import GENERA
from cloudrender.passes.media.medium import REACH_M, Medium, MediumFrame
from cloudrender.passes.media.shape import Shape
from cloudrender.passes.media.weather_map import WeatherMapTexture
from cloudrender.passes.noise import grain_volume, noise_volume
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.weather import Cumulonimbus, Fog, Weather
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

_REACH_WIDTHS = 190  # beyond this a cloud is a few pixels wide and lost in haze
_LEAD = 0.2
_STORM_DISTANCE_WIDTHS = 3.8
_HEAVIEST_RAIN_PER_M = 0.008


def procedural_media(gpu: Gpu, scene: Scene, cloud_index: int, floor_m: float) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind. `floor_m` is the lowest ground."""
    spec = scene.clouds[cloud_index]
    if not isinstance(spec, Weather):
        return []
    seed = (scene.render.seed * 7919 + (cloud_index if spec.seed is None else spec.seed) * 104_729) % 2**32
    cloud = ProceduralMedium(gpu, scene, spec, seed, floor_m)
    if isinstance(spec, Cumulonimbus) and max(spec.rain.values) > 0:
        return [cloud, RainMedium(spec, cloud, floor_m)]
    return [cloud]


class ProceduralMedium:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Weather, seed: int, floor_m: float) -> None:
        self._scene, self.spec, self._seed, self._floor_m = scene, spec, seed, floor_m
        self._genus = genus = GENERA[spec.type]
        self._wind = spec.wind or scene.wind
        key_times_s = [0, *spec.base.times_s, *(spec.top.times_s if spec.top else ())]
        shape = self._shape(0)
        self.feature_m = shape.size_m
        self.depth_m = max(self._shape(video_s).thickness_m for video_s in key_times_s)
        self._origin_m = _pattern_origin_m(scene, spec, shape.size_m)

        cells = _envelope_cells(scene)
        reach_m = min(REACH_M, _REACH_WIDTHS * shape.size_m)
        self._envelope = Envelope(gpu, genus, Cascades.reaching(reach_m, genus.cell * shape.size_m, cells, _LEAD))
        self.defines: Defines = self._envelope.read_defines
        self._map = WeatherMapTexture(gpu, spec.weather_map, shape.size_m)
        self._inputs = {"u_noise": noise_volume(gpu), "u_grain_noise": grain_volume(gpu)}
        amounts = amount_table(gpu, shape, self._inputs)
        self._amounts = gpu.texture((len(amounts), 1), 1, "f4", amounts)
        self.latest: MediumFrame | None = None

    def prepare(self, state: FrameState) -> MediumFrame:
        spec, video_s, cascades = self.spec, state.video_s, self._envelope.cascades
        drift = drift_m(self._scene, spec.wind, video_s)
        east_m, north_m = (state.camera.position_m[axis] - drift[axis] - self._origin_m[axis] for axis in (0, 1))
        grain_rad = math.radians(self._wind.from_.at(0) + 180)
        frame = self._shape(video_s).frame((east_m, north_m), state.world_s / spec.lifetime, grain_rad, self._seed)
        inputs = {
            **self._inputs,
            **frame.own_inputs,
            **cascades.inputs("u_medium_cascades", state, drift),
            **self._map.inputs(state, drift),
            "u_coverage": spec.coverage.at(video_s),
            "u_amounts": self._amounts,
        }
        speed, from_rad = self._wind.speed.at(video_s), math.radians(self._wind.from_.at(video_s))
        self.latest = replace(
            frame,
            own_inputs=self._envelope.bake(inputs),
            drift_m=drift,
            velocity_m_per_s=(-speed * math.sin(from_rad), -speed * math.cos(from_rad)),
            box_m=cascades.box_m(state),
        )
        return self.latest

    def _shape(self, video_s: float) -> Shape:
        lies_on_ground = isinstance(self.spec, Fog) and max(self.spec.base.values) == 0
        return Shape.of(self._genus, self.spec, video_s, self._floor_m if lies_on_ground else None)


class RainMedium:
    """It reads its storm's envelope, and so is prepared after it."""

    def __init__(self, spec: Cumulonimbus, storm: ProceduralMedium, floor_m: float) -> None:
        self.spec, self._storm, self._floor_m = spec, storm, floor_m
        self.defines: Defines = {**storm.defines, "MEDIUM_SHADER": "media/rain.glsl"}
        self.feature_m = storm.feature_m
        self.depth_m = max(spec.base.values) - floor_m + 1

    def prepare(self, state: FrameState) -> MediumFrame:
        storm = self._storm.latest
        assert storm is not None
        return replace(
            storm,
            base_m=self._floor_m,
            top_m=self.spec.base.at(state.video_s) + 1,
            max_extinction_per_m=_HEAVIEST_RAIN_PER_M * self.spec.rain.at(state.video_s),
            detail_m=0.02 * self.feature_m,
            own_inputs={**storm.own_inputs, "u_medium_width_m": self.feature_m},
        )


def _envelope_cells(scene: Scene) -> int:
    """Along each side of a level: more where pixels are finer than at 1280 across 70°."""
    fineness = scene.output.size[0] / 1280 * 70 / frame_state(scene, 1).camera.fov_deg
    return 16 * round(9 * math.sqrt(min(max(fineness, 1), 6)))


def _pattern_origin_m(scene: Scene, spec: Weather, size_m: float) -> tuple[float, float]:
    if not isinstance(spec, Cumulonimbus):
        return 0, 0
    if spec.position is not None:
        return spec.position
    camera = frame_state(scene, 1).camera
    heading_rad = math.atan2(camera.forward[0], camera.forward[1])
    distance_m = _STORM_DISTANCE_WIDTHS * size_m
    east_m, north_m, _ = camera.position_m
    return east_m + distance_m * math.sin(heading_rad), north_m + distance_m * math.cos(heading_rad)
