"""The media of the cloud types that go by a name."""

import math
from collections.abc import Callable
from dataclasses import replace

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.dice import Dice
from cloudrender.passes.media.coverage import amount_table
from cloudrender.passes.media.forms.cirrus import FallStreaks
from cloudrender.passes.media.forms.heaps import Heaps
from cloudrender.passes.media.forms.sheets import GENERA, Sheets
from cloudrender.passes.media.forms.storms import Storms
from cloudrender.passes.media.medium import REACH_M, Medium, MediumFrame, Profile
from cloudrender.passes.media.pattern import Pattern
from cloudrender.passes.media.plan import PLAN_CELLS, Plan
from cloudrender.passes.media.shape import Form, Shape
from cloudrender.passes.media.weather_map import WeatherMapTexture
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cumulonimbus, Fog, Cloud
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m

_FORMS: dict[str, Callable[[Cloud, float, Dice], Form]] = {
    "cumulus": Heaps,
    "cumulonimbus": Storms,
    "cirrus": FallStreaks,
    **dict.fromkeys(GENERA, Sheets),
}
_LEAD = 0.2
_STORM_DISTANCE_WIDTHS = 3.8
_HEAVIEST_RAIN_PER_M = 0.008


def procedural_media(gpu: Gpu, scene: Scene, cloud_index: int, floor_m: float) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind. `floor_m` is the lowest ground."""
    spec = scene.clouds[cloud_index]
    if not isinstance(spec, Cloud):
        return []
    seed = (scene.render.seed * 7919 + (cloud_index if spec.seed is None else spec.seed) * 104_729) % 2**32
    cloud = ProceduralMedium(gpu, scene, spec, seed, floor_m)
    if isinstance(spec, Cumulonimbus) and max(spec.rain.values) > 0:
        return [cloud, RainMedium(spec, cloud, floor_m)]
    return [cloud]


class ProceduralMedium:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Cloud, seed: int, floor_m: float) -> None:
        self._scene, self.spec, self._floor_m = scene, spec, floor_m
        self._wind = spec.wind or scene.wind
        shape = self._shape(0)
        form = _FORMS[spec.type](spec, shape.thickness_m, Dice(seed))
        self._pattern = Pattern(gpu, form, seed)
        self.defines = self._pattern.defines
        key_times_s = [0, *spec.base.times_s, *(spec.top.times_s if spec.top else ())]
        shapes = [self._shape(video_s) for video_s in key_times_s]
        self.profile = Profile(
            cloud_m=form.size_m,
            depth_m=max(keyed.thickness_m for keyed in shapes),
            highest_m=max(keyed.top_m for keyed in shapes),
            most_extinction_per_m=max(spec.extinction.values) * max(spec.density.values),
        )
        self._origin_m = _pattern_origin_m(scene, spec, form.size_m)
        self._plan = Plan(gpu, form.plan_shader, Cascades.reaching(REACH_M, form.plan_cell_m, PLAN_CELLS, _LEAD))
        self._map = WeatherMapTexture(gpu, spec.weather_map, form.size_m)
        amounts = amount_table(gpu, self._pattern, shape, f"{spec.type} {form.size_m} {seed}")
        self._amounts = gpu.texture((len(amounts), 1), 1, "f4", amounts)
        self._prepared: tuple[FrameState, MediumFrame] | None = None

    def prepare(self, state: FrameState) -> MediumFrame:
        if self._prepared is None or self._prepared[0] != state:
            self._prepared = state, self._baked(state)
        return self._prepared[1]

    def _baked(self, state: FrameState) -> MediumFrame:
        spec, video_s, cascades = self.spec, state.video_s, self._plan.cascades
        drift = drift_m(self._scene, spec.wind, video_s)
        east_m, north_m = (state.camera.position_m[axis] - drift[axis] - self._origin_m[axis] for axis in (0, 1))
        shape = replace(self._shape(video_s), place_m=(east_m, north_m), lifetimes=state.world_s / spec.lifetime)
        frame = self._pattern.frame(shape)
        inputs = {
            **frame.own_inputs,
            **cascades.inputs("u_medium_cascades", state, drift),
            **self._map.inputs(state, drift),
            "u_coverage": spec.coverage.at(video_s),
            "u_amounts": self._amounts,
        }
        speed, from_rad = self._wind.speed.at(video_s), math.radians(self._wind.from_.at(video_s))
        return replace(
            frame,
            own_inputs=self._plan.bake(inputs),
            drift_m=drift,
            velocity_m_per_s=(-speed * math.sin(from_rad), -speed * math.cos(from_rad)),
            box_m=cascades.box_m(state),
        )

    def _shape(self, video_s: float) -> Shape:
        spec = self.spec
        base_m, top_m = spec.heights_m(video_s)
        lies_on_ground = isinstance(spec, Fog) and max(spec.base.values) == 0
        return Shape(
            base_m=self._floor_m if lies_on_ground else base_m,
            top_m=top_m,
            extinction_per_m=spec.extinction.at(video_s) * spec.density.at(video_s),
            detail=spec.detail.at(video_s),
            shear=spec.shear.at(video_s),
            grain_rad=math.radians(self._wind.from_.at(0) + 180),
        )


class RainMedium:
    def __init__(self, spec: Cumulonimbus, storm: ProceduralMedium, floor_m: float) -> None:
        self.spec, self._storm, self._floor_m = spec, storm, floor_m
        self.defines: Defines = {**storm.defines, "MEDIUM_SHADER": "media/rain.glsl"}
        top_m = max(spec.base.values) + 1
        self.profile = Profile(storm.profile.cloud_m, top_m - floor_m, top_m, _HEAVIEST_RAIN_PER_M)

    def prepare(self, state: FrameState) -> MediumFrame:
        return replace(
            self._storm.prepare(state),
            base_m=self._floor_m,
            top_m=self.spec.base.at(state.video_s) + 1,
            max_extinction_per_m=_HEAVIEST_RAIN_PER_M * self.spec.rain.at(state.video_s),
            detail_m=0.02 * self.profile.cloud_m,
        )


def _pattern_origin_m(scene: Scene, spec: Cloud, size_m: float) -> tuple[float, float]:
    if not isinstance(spec, Cumulonimbus):
        return 0, 0
    if spec.position is not None:
        return spec.position
    camera = frame_state(scene, 1).camera
    heading_rad = math.atan2(camera.forward[0], camera.forward[1])
    distance_m = _STORM_DISTANCE_WIDTHS * size_m
    east_m, north_m, _ = camera.position_m
    return east_m + distance_m * math.sin(heading_rad), north_m + distance_m * math.cos(heading_rad)
