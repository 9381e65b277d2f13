"""The medium of a cloud type that goes by a name."""

import math
from collections.abc import Callable
from dataclasses import replace

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.cascades import Cascades
from cloudrender.passes.dice import Dice
from cloudrender.passes.ground.land import Land
from cloudrender.passes.media.coverage import amount_table
from cloudrender.passes.media.forms.atlas import form_of
from cloudrender.passes.media.land import LandMap
from cloudrender.passes.media.medium import REACH_M, MediumFrame, Profile
from cloudrender.passes.media.pattern import Pattern
from cloudrender.passes.media.plan import PLAN_CELLS, Plan
from cloudrender.passes.media.shape import Form, Loop, Shape
from cloudrender.passes.media.weather_map import WeatherMapTexture
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud, Cumulonimbus, Fog, Rippled
from cloudrender.timeline.clock import frame_state, world_seconds
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m, velocity_m_per_s

_LEAD = 0.2
_ROUND_PLACE_M = 2000
_STORM_DISTANCE_WIDTHS = 3.2
_HOME_M, _HOME_WIDTHS = 20_000, 12  # round the camera's path, where the coverage is as asked
_STRAYING = 1.7  # beyond: the deviation of the logarithm of the odds of cloud


class ProceduralMedium:
    _is_among_storms = False

    def __init__(
        self, gpu: Gpu, scene: Scene, spec: Cloud, seed: int, land: Land | None, coverage: Callable[[float], float]
    ) -> None:
        """`coverage` is its own part of the layer's, by video time."""
        self._coverage = coverage
        self._scene, self.spec, self.floor_m = scene, spec, land.floor_m if land else 0.0
        shape = self._shape(0)
        self.form = form = self._form(shape.thickness_m, Dice(seed))
        self._pattern = Pattern(gpu, form, seed, scene.output.loop, spec.ever_has("mammatus"))
        self.defines = self._pattern.defines
        first_state = frame_state(scene, 1)
        camera_m = first_state.camera.position_m[:2]
        self._land = LandMap(gpu, land if form.feels_land else None, camera_m, shape, form.size_m)
        key_times_s = [0, *spec.base.times_s, *(spec.top.times_s if spec.top else ())]
        shapes = [self._shape(video_s) for video_s in key_times_s]
        self.profile = Profile(
            cloud_m=form.size_m,
            depth_m=max(keyed.thickness_m for keyed in shapes) + self._land.most_lift_m,
            highest_m=max(keyed.top_m for keyed in shapes) + self._land.most_lift_m,
            most_extinction_per_m=max(spec.chosen_extinction.values) * max(spec.density.values),
            is_smooth=form.is_smooth,
            is_distant=form.is_distant,
        )
        self._origin_m = _pattern_origin_m(scene, spec, form.size_m)
        cascades = Cascades.reaching(REACH_M, form.plan_cell_m, PLAN_CELLS, _LEAD)
        self._plan = Plan(gpu, self.defines, cascades, self._is_among_storms)
        self._map = WeatherMapTexture(gpu, spec.weather_map, form.size_m)
        identity = f"{spec.kind} {form.size_m} {seed} {self._land.digest} {self.defines}"
        # Coverage is measured about a round place, so that a small move of the camera leaves the clouds as they were.
        east_m, north_m = (_ROUND_PLACE_M * round(along_m / _ROUND_PLACE_M) for along_m in camera_m)
        nearby = replace(first_state, camera=replace(first_state.camera, position_m=(east_m, north_m, 0)))
        first = self._placed(nearby, (0, 0)).standing()
        amounts = amount_table(gpu, self._pattern, first, self._land.inputs((east_m, north_m)), identity)
        path_m = max(math.dist(key_m[:2], (east_m, north_m)) for key_m in scene.camera.position.values)
        home_m = max(_HOME_M, _HOME_WIDTHS * form.size_m) + _ROUND_PLACE_M * (path_m // _ROUND_PLACE_M)
        self.home_m = np.array([east_m, north_m, home_m, 0 if spec.weather_map else _STRAYING])
        """`u_home_m` of media/plan/bake.comp, but about the origin."""
        self._amounts = gpu.texture((len(amounts), 1), 1, "f4", amounts)
        self._prepared: tuple[FrameState, MediumFrame] | None = None

    def prepare(self, state: FrameState) -> MediumFrame:
        if self._prepared is None or self._prepared[0] != state:
            self._prepared = state, self._baked(state)
        return self._prepared[1]

    def plan_inputs(self, name: str, state: FrameState) -> Inputs:
        """Its plan and that plan's cascades, for another medium to read."""
        frame = self.prepare(state)
        cascades = self._plan.cascades.inputs(f"{name}_cascades", state, frame.anchor_m)
        return {f"{name}_plan": frame.own_inputs["u_medium_plan"], **cascades}

    def _form(self, thickness_m: float, dice: Dice) -> Form:
        return form_of(self.spec, thickness_m, dice)

    def _crowd_inputs(self, state: FrameState) -> Inputs:
        return {}

    def _baked(self, state: FrameState) -> MediumFrame:
        scene, spec, video_s, cascades = self._scene, self.spec, state.video_s, self._plan.cascades
        drift, stands = drift_m(scene, spec.wind, video_s), self.form.stands_still
        anchor_m = (0.0, 0.0) if stands or scene.output.loop else drift
        frame = self._pattern.frame(self._placed(state, drift))
        inputs = {
            **frame.own_inputs,
            **cascades.inputs("u_medium_cascades", state, anchor_m),
            **self._map.inputs(state, anchor_m),
            **self._land.inputs(state.camera.position_m[:2]),
            **self._crowd_inputs(state),
            "u_coverage": self._coverage(video_s),
            "u_amounts": self._amounts,
            "u_home_m": self.home_m - (*state.camera.position_m[:2], 0, 0),
        }
        return replace(
            frame,
            top_m=frame.top_m + self._land.most_lift_m,
            own_inputs=self._plan.bake(inputs),
            drift_m=(0.0, 0.0) if stands else drift,
            anchor_m=anchor_m,
            velocity_m_per_s=(0.0, 0.0) if stands else velocity_m_per_s(scene, spec.wind, video_s),
            box_m=cascades.box_m(state),
        )

    def _placed(self, state: FrameState, drift: tuple[float, float]) -> Shape:
        scene, spec, length_s = self._scene, self.spec, self._scene.output.length_s
        east_m, north_m = (state.camera.position_m[axis] - self._origin_m[axis] for axis in (0, 1))
        whole = drift_m(scene, spec.wind, length_s), world_seconds(scene, length_s) / spec.lifetime
        return replace(
            self._shape(state.video_s),
            place_m=(east_m - drift[0], north_m - drift[1]),
            standing_place_m=(east_m, north_m),
            lifetimes=state.world_s / spec.lifetime,
            loop=Loop(state.video_s / length_s, *whole) if scene.output.loop else None,
        )

    def _shape(self, video_s: float) -> Shape:
        spec = self.spec
        base_m, top_m = spec.heights_m(video_s)
        lies_on_ground = isinstance(spec, Fog) and max(spec.base.values) == 0
        return Shape(
            base_m=self.floor_m if lies_on_ground else base_m,
            top_m=top_m,
            extinction_per_m=spec.chosen_extinction.at(video_s) * spec.density.at(video_s),
            detail=spec.detail.at(video_s),
            shear=spec.shear.at(video_s),
            grain_rad=math.radians((spec.wind or self._scene.wind).from_.at(0) + 180),
            waves=spec.waves.at(video_s) if isinstance(spec, Rippled) and spec.waves else None,
            mammatus=spec.feature("mammatus").at(video_s),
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
