"""Everything stylised in a scene, as the pipeline sees it."""

import moderngl

from cloudrender.frame import Encoding
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.styles.flat import DomeLayer, ScrollLayer, has_parting
from cloudrender.passes.styles.noise import LOOP_GRID
from cloudrender.passes.styles.objects import Objects, object_defines
from cloudrender.passes.styles.plate import PlateOverlay
from cloudrender.passes.styles.shadows import MAP_PX, caster_inputs
from cloudrender.passes.styles.volume import VolumeLayer
from cloudrender.passes.targets import Layer, Surface
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styled_layers import Box, Classic, Dome, Matte, Scroll, Shadowing
from cloudrender.timeline.state import FrameState


class Styles:
    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int]) -> None:
        self._scene = scene
        self._clouds = [layer for index in range(len(scene.clouds)) if (layer := _styled_layer(gpu, scene, index))]
        self._casters = [layer.caster for layer in self._clouds if layer.caster]
        self._objects = Objects(gpu, scene) if scene.objects else None
        self._plate = PlateOverlay(gpu, scene, scene.plate, tile_size) if scene.plate else None
        self.layers: list[Layer] = [*self._clouds, *([self._objects] if self._objects else [])]
        self.defines: Defines = {
            **object_defines(scene),
            "HAS_PARTING": has_parting(scene),
            "CASTER_COUNT": len(self._casters),
            "SHADOW_MAP_PX": MAP_PX,
            "LOOP_GRID": LOOP_GRID,
            "DITHERED_SHADOWS": any(isinstance(s, Shadowing) and s.shadows == "dithered" for s in scene.clouds),
            "BACKDROP": bool(scene.plate and scene.plate.backdrop),
        }

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """Once a frame, when the key light and the media are known: what styles/shadow.glsl and the layers read."""
        shared = {
            "u_shutter_offset_s": 0.0,  # each sample sets its own
            **(self._objects.inputs(state) if self._objects else {}),
            **(self._plate.inputs(state, inputs) if self._plate else {}),
        }
        for layer in self._clouds:
            layer.prepare(state, {**inputs, **shared})
        return {**shared, **caster_inputs(self._casters)}

    def handover_m(self, state: FrameState, cloud_index: int) -> tuple[float, float] | None:
        """The distances between which a volumetric entry of `scene.clouds` gives way to a flat layer."""
        return _handover_m(self._scene, cloud_index)

    def trace_objects(self, surface: Surface, inputs: Inputs) -> None:
        """Once a sample, after the ground."""
        if self._objects:
            self._objects.trace_solid(surface, inputs)

    def overlay(self, picture: moderngl.Texture, inputs: Inputs, encoding: Encoding) -> moderngl.Texture:
        """Put the plate over one displayed tile."""
        return self._plate.draw(picture, inputs, encoding) if self._plate else picture


def _styled_layer(gpu: Gpu, scene: Scene, index: int) -> DomeLayer | ScrollLayer | VolumeLayer | None:
    match spec := scene.clouds[index]:
        case Dome():
            # One that takes over from another layer carries on its pattern.
            return DomeLayer(gpu, scene, spec, max(index - 1, 0) if spec.handover else index)
        case Scroll():
            return ScrollLayer(gpu, scene, spec, index)
        case Classic() | Box() | Matte():
            return VolumeLayer(gpu, scene, spec, index, _handover_m(scene, index))
    return None


def _handover_m(scene: Scene, index: int) -> tuple[float, float] | None:
    following = scene.clouds[index + 1] if index + 1 < len(scene.clouds) else None
    return following.handover if isinstance(following, Dome) else None
