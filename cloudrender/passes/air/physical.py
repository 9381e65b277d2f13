"""The physical sky's tables, remade each frame from the sun, the moon and the camera."""

import math
from typing import TypedDict

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.air import atmosphere
from cloudrender.passes.air.atmosphere import AirTables, Atmosphere, aerosol_depth
from cloudrender.passes.air.bodies import Bodies
from cloudrender.passes.air.day import HAZE_NOISE_PERIOD_M, Day
from cloudrender.passes.air.decks import reflector
from cloudrender.passes.air.haze_grid import HazeGrid
from cloudrender.passes.air.key import MOON_COLOUR, ease, key_of
from cloudrender.passes.noise import noise_volume
from cloudrender.passes.uniforms import Haze, KeyLight, Setting
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState

_KEY_SIZE = (160, 64)
_AMBIENT_SIZE = (24, 24, 12)
_GROUP_SIZE = (8, 4)
_LOWEST_LIGHT = math.sin(math.radians(-24))
_NEGLIGIBLE_LX = 5e-3  # in working units


class _Lights(TypedDict):
    u_air_lights: list[tuple[float, ...]]
    u_air_light_keys: list[float]


class _SkyLight(KeyLight, AirTables, _Lights):
    u_air_floor_m: float
    u_key_table: moderngl.Texture
    u_ambient_table: moderngl.Texture3D
    u_irradiance_table: moderngl.Texture


class PhysicalSky:
    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self._gpu, self._scene = gpu, scene
        self._day = Day(scene)
        self._atmosphere = Atmosphere(gpu, self._day.fineness)
        self._bodies = Bodies(gpu, scene, tile_size)
        self._grid = HazeGrid(scene)
        self._key = gpu.texture(_KEY_SIZE, 4, "f4")
        self._ambient = gpu.volume(_AMBIENT_SIZE, 4, "f4")
        self._ambient.repeat_x = True
        self._irradiance = gpu.texture((_AMBIENT_SIZE[2], 1), 4, "f4")
        columns, rows, slices = self._grid.size
        unused = np.zeros(4 * columns * rows * 2 * slices, np.float32)  # such rows get no weight, but must be finite
        self._haze = gpu.volume((columns, rows, 2 * slices), 4, "f4", unused)
        self.defines: Defines = {
            **atmosphere.DEFINES,
            "PHYSICAL_SKY": True,
            "HAZE_NOISE_PERIOD_M": HAZE_NOISE_PERIOD_M,
            "KEY_SIZE": f"vec2{_KEY_SIZE}",
            "AMBIENT_SIZE": f"vec3{_AMBIENT_SIZE}",
        }

    def prepare(self, state: FrameState, setting: Setting) -> KeyLight:
        key, scale = key_of(state), setting["u_light_scale"]
        colour = np.ones(3) if key.body is state.sun else np.array(MOON_COLOUR)
        depth = aerosol_depth(self._scene.sky, state.video_s)
        red, green, blue = setting["u_ground_albedo"]
        made: _SkyLight = {
            **self._atmosphere.inputs(depth, (red, green, blue)),
            **_lights(state, scale),
            "u_air_floor_m": setting["u_ground_floor_m"],
            "u_key_direction": key.body.direction,
            "u_key_weight": key.weight,
            "u_key_illuminance": colour * key.weight * key.body.illuminance_lx * scale,
            "u_key_table": self._key,
            "u_ambient_table": self._ambient,
            "u_irradiance_table": self._irradiance,
        }
        inputs = {**setting, **made, "u_ambient_image": self._ambient}
        self._gpu.draw("air/key_table.frag", self._key, inputs)
        groups = (*_groups(_AMBIENT_SIZE[:2]), _AMBIENT_SIZE[2])
        self._gpu.dispatch("air/ambient_table.comp", groups, inputs, _light_defines(inputs))
        self._gpu.draw("air/irradiance_table.frag", self._irradiance, inputs)
        return made

    def prepare_haze(self, state: FrameState, inputs: Inputs) -> Haze:
        layout, rows = self._grid.lay_out(state.camera, inputs["u_air_floor_m"])
        inputs = {**inputs, **layout, "u_haze_image": self._haze, "u_haze_rows": rows}
        inputs["u_cloud_reflector"] = reflector(self._scene, state.video_s)
        inputs |= {"u_noise": noise_volume(self._gpu), **self._day.haze_inputs(state), **_filter(self._scene, state)}
        defines = {**self._grid.defines, **_light_defines(inputs)}
        self._gpu.dispatch("air/haze_table.comp", _groups((self._grid.size[0], rows)), inputs, defines)
        return {**layout, "u_haze_table": self._haze, "u_sky_bodies": self._bodies.texture}

    def draw_bodies(self, state: FrameState, inputs: Inputs) -> None:
        self._bodies.draw(state, {**inputs, "u_noise": noise_volume(self._gpu), **self._day.veil_inputs(state)})


def _filter(scene: Scene, state: FrameState) -> Inputs:
    """The polariser's axis need not be of unit length. Straight at the sun there is no best turn, and it fades out."""
    axis = np.cross(state.camera.forward, key_of(state).body.direction)
    return {
        "u_polariser": (*axis, scene.camera.polariser.at(state.video_s) * ease(0, 0.2, np.linalg.norm(axis).item()))
    }


def _groups(size: tuple[int, ...]) -> tuple[int, ...]:
    return tuple(math.ceil(side / group) for side, group in zip(size, _GROUP_SIZE, strict=True))


def _lights(state: FrameState, scale: float) -> _Lights:
    """Those of sun and moon that light the air, as direction and illuminance, and how much each is the key."""
    key = key_of(state)
    bodies = [
        body
        for body in (state.sun, state.moon)
        if body and body.direction[2] > _LOWEST_LIGHT and body.illuminance_lx * scale > _NEGLIGIBLE_LX
    ]
    bodies = bodies or [state.sun]
    return {
        "u_air_lights": [(*body.direction, body.illuminance_lx * scale) for body in bodies],
        "u_air_light_keys": [key.weight * (body is key.body) for body in bodies],
    }


def _light_defines(inputs: Inputs) -> Defines:
    return {"AIR_LIGHTS": len(inputs["u_air_lights"])}
