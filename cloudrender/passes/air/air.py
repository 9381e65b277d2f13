"""The sky and the light that it sends down."""

from typing import Protocol

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.air.physical import PhysicalSky
from cloudrender.passes.air.plain import PlainSky
from cloudrender.passes.uniforms import Haze, KeyLight, Setting
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import FrameState


class Air(Protocol):
    defines: Defines

    def prepare(self, state: FrameState, setting: Setting) -> KeyLight:
        """What air/key_light.glsl reads."""

    def prepare_haze(self, state: FrameState, inputs: Inputs) -> Haze | None:
        """None for a sky without air. The shadows of clouds and terrain are among `inputs`."""

    def draw_bodies(self, state: FrameState, inputs: Inputs) -> None:
        """Once a tile, before its samples."""


def air_of(gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> Air:
    return PhysicalSky(gpu, scene, tile_size) if scene.sky.model == "physical" else PlainSky(scene)
