"""Spheres and boxes. They join the surface, but for their partly covered rim pixels, which form a layer."""

import math

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.targets import LayerTarget, Surface
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.styles import SceneObject
from cloudrender.timeline.state import FrameState, Vec3


def object_defines(scene: Scene) -> Defines:
    return {"OBJECT_COUNT": len(scene.objects), "SPHERE_COUNT": sum(o.type == "sphere" for o in scene.objects)}


class Objects:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._gpu = gpu
        self._specs = sorted(scene.objects, key=lambda spec: spec.type != "sphere")
        self._drawn: dict[tuple[int, int], Inputs] = {}
        self._latest: Inputs = {}

    def inputs(self, state: FrameState) -> Inputs:
        """What shaders/styles/objects/shapes.glsl reads."""
        specs, video_s = self._specs, state.video_s
        headings_rad = [math.radians(spec.heading.at(video_s)) if spec.type == "box" else 0 for spec in specs]
        centres_m = [spec.position.at(video_s) for spec in specs]
        return {
            "u_object_centres_m": np.subtract(centres_m, (*state.camera.position_m[:2], 0)),
            "u_object_halves_m": np.array([_halves_m(spec, video_s) for spec in specs]),
            "u_object_turns": np.column_stack([np.cos(headings_rad), np.sin(headings_rad)]),
            "u_object_albedos": np.array([spec.albedo.at(video_s) for spec in specs]),
        }

    def trace_solid(self, surface: Surface, inputs: Inputs) -> None:
        self._latest = drawn = self._textures(surface.light.size)
        inputs, mask = {**inputs, **drawn}, drawn["u_object_mask"]
        self._gpu.draw_mask("styles/objects/mask.frag", mask, inputs)
        self._gpu.draw(
            "styles/objects/shade.frag", [drawn["u_object_light"], drawn["u_object_extent"]], inputs, mask=mask
        )
        self._gpu.draw("styles/objects/solid.frag", surface.textures, inputs, mask=mask)

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        self._gpu.draw("styles/objects/rim.frag", target.textures, {**inputs, **self._latest}, mask=target.mask)

    def _textures(self, size: tuple[int, int]) -> Inputs:
        """The picture and its mirror image in water differ in size."""
        if size not in self._drawn:
            mask = self._gpu.mask(size)
            self._drawn[size] = {
                "u_object_mask": mask,
                "u_object_light": self._gpu.texture(size, 4, "f4"),
                "u_object_extent": self._gpu.texture(size, 2, "f4"),
            }
        return self._drawn[size]


def _halves_m(spec: SceneObject, video_s: float) -> Vec3:
    if spec.type == "sphere":
        return (spec.radius.at(video_s),) * 3
    east_m, north_m, up_m = spec.size.at(video_s)
    return east_m / 2, north_m / 2, up_m / 2
