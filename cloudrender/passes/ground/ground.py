"""Finds where each ray meets the ground, and lights it."""

import logging

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.passes.ground.land import Land
from cloudrender.passes.ground.survey import BLOCK_TEXELS, Survey
from cloudrender.passes.ground.water import Water
from cloudrender.passes.quality import sample_count
from cloudrender.passes.targets import Surface
from cloudrender.passes.uniforms import Floor
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.ground import FlatGround, NoGround, Sea, Terrain
from cloudrender.timeline.camera import camera_pose
from cloudrender.timeline.state import FrameState


class Ground:
    def __init__(self, gpu: Gpu, scene: Scene) -> None:
        self._gpu, self._scene = gpu, scene
        spec = scene.ground
        self.land = Land(gpu, spec, scene.render.quality) if isinstance(spec, Terrain) else None
        self.floor_m = self.land.floor_m if self.land else 0.0
        self._water = None
        if isinstance(spec, Sea) or (isinstance(spec, Terrain) and spec.water_level is not None):
            self._water = Water(gpu, scene, spec)
        self._surveys: dict[tuple[int, int], Survey] = {}
        self._surveyed: object = None
        self._stands_still = self._has_warned = False
        self.defines: Defines = {
            **dict.fromkeys(("HAS_TERRAIN", "RUGGED"), False),
            "HAS_WATER": self._water is not None,
            "SURVEY_BLOCK": BLOCK_TEXELS,
            **(self.land.defines if self.land else {}),
        }
        self.mirror_blur_rad = self._water.least_blur_rad() if self._water else 0.0
        self.mirror_altitude_m: float | None = None
        """The level of water in this frame, if there is any; its mirror image then comes as `u_reflection`."""

    def constants(self, state: FrameState) -> Floor:
        spec = self._scene.ground
        albedo = self._water.albedo(state) if self._water else (0.0,) * 3
        if self.land:
            albedo = self.land.mean_albedo(state, albedo)
        elif isinstance(spec, FlatGround):
            albedo = spec.albedo.at(state.video_s)
        return {"u_ground_albedo": albedo, "u_ground_floor_m": self.floor_m}

    def prepare(self, state: FrameState, inputs: Inputs) -> Inputs:
        """Once a frame, after the key light is known."""
        surveyed = (state.camera, self.land and self.land.changing(state))
        if surveyed != self._surveyed:
            self._surveyed = surveyed
            for survey in self._surveys.values():
                survey.forget()
            self._warn_if_buried(state)
        following = camera_pose(self._scene, state.video_s + 1 / self._scene.output.fps)
        self._stands_still = self._scene.frame_count > 1 and following == state.camera
        own: dict[str, object] = {}
        if self._water:
            own.update(self._water.inputs(state))
            self.mirror_altitude_m = self._water.level_m(state)
        if self.land:
            own.update(self.land.inputs(state))
            own.update(self.land.cast_shadows(state, {**inputs, **own}))
        return own

    def trace(self, surface: Surface, inputs: Inputs) -> None:
        """Once a sample."""
        self._gpu.draw("ground/sky.frag", surface.textures, inputs, mask=surface.mask)
        if isinstance(self._scene.ground, NoGround):
            return
        if self._water and not inputs["u_mirrored"]:
            inputs["u_reflection"].build_mipmaps()  # rough water reads it blurred
        size = surface.light.size
        if size not in self._surveys:
            self._surveys[size] = Survey(self._gpu, size, sample_count(self._scene))
        survey = self._surveys[size]
        if viewport := survey.viewport(inputs):
            inputs = (
                {**inputs, **survey.draw(inputs, viewport, surface.mask, self._stands_still)} if self.land else inputs
            )
            self._gpu.draw("ground/ground.frag", surface.textures, inputs, viewport=viewport, mask=surface.mask)

    def _warn_if_buried(self, state: FrameState) -> None:
        if self.land is None or self._has_warned:
            return
        surface_m, camera_m = self.land.altitude_below_camera_m(state), state.camera.position_m[2]
        if camera_m < surface_m - 0.1:
            self._has_warned, number = True, self._scene.output.first_frame + state.frame - 1
            logging.getLogger(__name__).warning(
                f"In frame {number} the camera, at z = {camera_m:.0f} m, is below the land, trees or water, "
                f"which reach z = {surface_m:.0f} m there. Raise it, or set ground.type to flat."
            )
