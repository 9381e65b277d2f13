"""The passes that run once a frame: air, ground, cloud density and light."""

from typing import Any

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes import blue_noise
from cloudrender.passes.air.air import air_of
from cloudrender.passes.display.exposure import exposure_inputs
from cloudrender.passes.ground.ground import Ground
from cloudrender.passes.light.layer import Relay
from cloudrender.passes.light.light import CloudLight
from cloudrender.passes.march import March
from cloudrender.passes.media.medium import FADE_M, Medium, MediumFrame
from cloudrender.passes.media.named import procedural_media
from cloudrender.passes.media.volumes import volume_media
from cloudrender.passes.path.tracer import PathTracer
from cloudrender.passes.quality import sampling
from cloudrender.passes.styles.styles import Styles
from cloudrender.passes.targets import Layer
from cloudrender.passes.uniforms import Setting
from cloudrender.pipeline.diffusion import spread_m
from cloudrender.pipeline.sampling import camera_inputs, pixel_angle_rad
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState


class World:
    def __init__(self, gpu: Gpu, scene: Scene, tile_size: tuple[int, int], film_size: tuple[int, int]) -> None:
        self._scene, self._sampling = scene, sampling(scene)
        self._blue_noise = blue_noise.blue_noise_texture(gpu)
        self.ground = Ground(gpu, scene)
        owned = [
            (index, medium)
            for index in range(len(scene.clouds))
            for medium in [*procedural_media(gpu, scene, index, self.ground.land), *volume_media(gpu, scene, index)]
        ]
        self._cloud_indices = [index for index, _ in owned]
        self.media = [medium for _, medium in owned]
        self.air = air_of(gpu, scene, film_size)
        self._light = CloudLight(gpu, scene, self.media)
        self.styles = Styles(gpu, scene, tile_size)
        self._tracer = PathTracer(gpu, scene, self.media) if scene.render.integrator == "path" and owned else None
        self.is_traced = self._tracer is not None
        self._marches: dict[int, March] = {}
        march = None
        for index in [] if self._tracer else _nearest_first(scene, self.media):
            defines = {**self.media[index].defines, **self._light.medium_defines[index]}
            march = self._marches[index] = March(gpu, self._sampling, defines, before=march)
        self.layers: list[Layer] = [*([self._tracer] if self._tracer else self._marches.values()), *self.styles.layers]
        marched = {trace: spread_m(self.media[index].profile) for index, trace in self._marches.items()}
        self.spreads_m = [marched[layer] if isinstance(layer, March) else 0.0 for layer in self.layers]
        """By which each layer's light is still to be diffused."""
        self._defines = {
            "PROJECTION": scene.camera.projection.upper(),
            "BLUE_NOISE_SIZE": blue_noise.SIZE,
            **self.air.defines,
            **self.ground.defines,
            **self._light.defines,
            **self.styles.defines,
        }

    def setting(self, state: FrameState) -> Setting:
        scene = self._scene
        return {
            "defines": self._defines,
            "u_blue_noise": self._blue_noise,
            "u_picture_size_px": scene.output.size,
            "u_pixel_angle_rad": pixel_angle_rad(scene, state.camera),
            "u_step_scale": self._sampling.step_scale,
            "u_mirror_altitude_m": self.ground.mirror_altitude_m or 0.0,
            **camera_inputs(scene, state, state.camera),
            **exposure_inputs(scene, state),
            **self.ground.constants(state),
        }

    def prepare(self, state: FrameState) -> tuple[Inputs, list[MediumFrame]]:
        """What the samples of this frame read, and the state of each medium."""
        setting = self.setting(state)
        inputs: dict[str, Any] = {**setting, **self.air.prepare(state, setting)}
        inputs.update(self.ground.prepare(state, inputs))
        frames = [medium.prepare(state) for medium in self.media]
        inputs.update(self.styles.prepare(state, inputs))
        shade_inputs, source_inputs = self._light.prepare(state, frames, inputs)
        inputs.update(shade_inputs)
        inputs.update(self.air.prepare_haze(state, inputs) or {})
        fades_m = [self.styles.handover_m(state, index) or FADE_M for index in self._cloud_indices]
        if self._tracer:
            self._tracer.prepare(state, frames, {**inputs, "u_fades_m": fades_m})
        for index, march in self._marches.items():
            march.medium_inputs = {**frames[index].inputs, **source_inputs[index], "u_fade_m": fades_m[index]}
        relays = [march.medium_inputs["u_relay"] for march in self._marches.values()] or [Relay()] * self.is_traced
        return {**inputs, "u_layer_relays": relays + [Relay()] * len(self.styles.layers)}, frames


def _nearest_first(scene: Scene, media: list[Medium]) -> list[int]:
    """As they are likely to hide one another when the clip starts. Another order is only slower."""
    camera_m = frame_state(scene, 1).camera.position_m[2]

    def remoteness(index: int) -> tuple[float, bool]:
        profile = media[index].profile
        gap_m = max(profile.highest_m - profile.depth_m - camera_m, camera_m - profile.highest_m, 0)
        return round(gap_m, -2), profile.is_distant

    return sorted(range(len(media)), key=remoteness)
