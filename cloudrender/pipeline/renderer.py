"""Renders any frame of one scene."""

import math
import tempfile
from collections import defaultdict
from collections.abc import Iterator
from dataclasses import replace
from typing import Self

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.frame import Frame, Request
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.display.adaptation import Adaptation
from cloudrender.passes.display.display import Display
from cloudrender.passes.display.exposure import exposure_inputs
from cloudrender.passes.display.sharpen import sharpened
from cloudrender.passes.media.company import company_of
from cloudrender.passes.media.medium import MediumFrame
from cloudrender.passes.quality import sample_count, sampling
from cloudrender.pipeline.debug import debug_picture
from cloudrender.pipeline.denoise import require_denoiser
from cloudrender.pipeline.film import Film
from cloudrender.pipeline.history import RESTART_SAMPLES, History
from cloudrender.pipeline.interpolation import Interpolation
from cloudrender.pipeline.sampling import Samples, glance_samples, lasting_preset, plan_samples, reflection_texel_px
from cloudrender.pipeline.spans import Spans
from cloudrender.pipeline.tiles import ExposedTiles, Tiles, paste
from cloudrender.pipeline.world import World
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState

_PIXEL_TYPES = {"srgb8": np.uint8, "srgb16": np.uint16, "linear": np.float32}
_GLANCE_RAYS = 64  # along the longer side
_DIRECT_VIEW = {"u_mirrored": False, "u_shows_bodies": True, "u_texel_px": 1, "u_tile_origin_px": (0, 0)}


class Renderer:
    """Holds a scene's textures until closed. A frame is the same whichever frames were rendered before."""

    def __init__(self, scene: Scene, device: int | None = None) -> None:
        self._scene = scene
        if scene.render.denoise:
            require_denoiser()
        self._gpu = Gpu(device)
        self.device = self._gpu.device
        crowded = any(company_of(scene, index) for index in range(len(scene.clouds)))
        self._tiles = Tiles.covering(scene.output.size, whole=scene.render.reprojection > 1, crowded=crowded)
        self._films: dict[bool, Film] = {}
        self._reduced_films: dict[tuple[float, bool], Film] = {}
        self._prepared: tuple[FrameState, Inputs, list[MediumFrame]] | None = None
        self._adaptation = Adaptation(scene, self._glance)
        self._spans = spans = Spans.of(scene)
        self._interpolation = spans and Interpolation(self._gpu, scene, spans, self._tiles, self._rendered_tiles)
        self._gpu.written = {}
        try:
            self._world = World(self._gpu, scene, self._tiles.size_px, self._tiles.exposed_px)
            self._history = History(self._gpu, scene) if scene.render.reprojection > 1 else None
            self._display = Display(self._gpu, scene, self._tiles.size_px)
        except BaseException:
            self.close()
            raise
        self._baked = self._gpu.written

    def __enter__(self) -> Self:
        return self

    def __exit__(self, *_: object) -> None:
        self.close()

    def close(self) -> None:
        if self._interpolation:
            self._interpolation.forget()
        self._gpu.release()

    def render(self, number: int, request: Request = Request()) -> Frame:  # noqa: B008 (it is frozen)
        gpu = self._gpu
        gpu.seconds = defaultdict(float) if request.profile else None
        gpu.written = dict(self._baked) if request.debug else None
        if request.debug and self._interpolation:  # so that the passes run
            self._interpolation.forget()
        state, self._prepared = frame_state(self._scene, number), None
        width, height = self._scene.output.size
        pixels = np.empty((height, width, 4 if self._scene.output.transparent else 3), _PIXEL_TYPES[request.encoding])
        extras = np.empty((height, width, 4), np.float32) if request.layers else None
        for light, inputs in self._displayable_tiles(state, extras):
            picture = self._display.draw(light, inputs, request.encoding)
            picture = self._world.styles.overlay(picture, inputs, request.encoding)
            paste(pixels, inputs["u_tile_origin_px"], gpu.read(picture))
        if request.encoding != "linear" and (amount := self._scene.display.sharpen.at(state.video_s)):
            pixels = sharpened(pixels, amount)
        debug = {name.replace("/", "-"): debug_picture(gpu.read(made)) for name, made in (gpu.written or {}).items()}
        return Frame(number, pixels, {} if extras is None else _layers(extras), debug, dict(gpu.seconds or {}))

    def _displayable_tiles(
        self, state: FrameState, extras: NDArray[np.float32] | None
    ) -> Iterator[tuple[moderngl.Texture, Inputs]]:
        """Each tile's light. Bloom needs the whole picture first, so when there are many they wait on disk."""
        count = len(self._tiles.origins_px)
        tile_inputs = []
        with tempfile.SpooledTemporaryFile(max_size=1) as waiting:
            for (light, *extra), inputs in self._exposed_tiles(state, extras is not None):
                self._display.gather(light, inputs)
                tile_inputs.append(inputs)
                if extras is not None:
                    paste(extras, inputs["u_tile_origin_px"], self._gpu.read(extra[0]))
                if count > 1:
                    waiting.write(light.read())
            display_inputs = self._display.prepare(state, self._adaptation.correction(state))
            waiting.seek(0)
            for inputs in tile_inputs:
                if count > 1:
                    light.write(waiting.read(self._tiles.bytes))
                yield light, {**inputs, **display_inputs}

    def _exposed_tiles(self, state: FrameState, extras: bool) -> ExposedTiles:
        if self._interpolation:
            return self._interpolation.exposed(
                state, extras, {**self._world.setting(state), **self._exposure_gain(state)}
            )
        return self._rendered_tiles(state, extras)

    def _rendered_tiles(self, state: FrameState, extras: bool) -> ExposedTiles:
        if self._history:
            for number in self._history.missing(state.frame):
                self._reprojected(self._history, frame_state(self._scene, number))
            yield self._reprojected(self._history, state)
            return
        lasts = self._spans is not None and self._spans.lasts(state.frame)
        samples = plan_samples(self._scene, state, preset=lasting_preset(self._scene, state) if lasts else None)
        inputs, _ = self._prepare(state, samples)
        for origin in self._tiles.origins_px:
            inputs = {**inputs, "u_tile_origin_px": origin}
            yield self._film(extras).expose(state, inputs, samples), inputs

    def _reprojected(self, history: History, state: FrameState) -> tuple[list[moderngl.Texture], Inputs]:
        age = history.age(state.frame)
        first_index = (RESTART_SAMPLES + age) * sample_count(self._scene) if age else 0
        samples = plan_samples(self._scene, state, 1 if age else RESTART_SAMPLES, first_index)
        inputs, media = self._prepare(state, samples)
        exposed = self._film(extras=True).expose(state, inputs, samples)
        return [history.blend(exposed, state, media, inputs), exposed[1]], inputs

    def _prepare(self, state: FrameState, samples: Samples) -> tuple[Inputs, list[MediumFrame]]:
        gain = self._exposure_gain(state)
        inputs, media = self._world_at(state)
        inputs = {**inputs, **gain}
        texel_px = reflection_texel_px(self._scene, self._world.ground.mirror_blur_rad)
        return {**inputs, **self._reflection(state, inputs, samples, texel_px)}, media

    def _exposure_gain(self, state: FrameState) -> Inputs:
        metered = exposure_inputs(self._scene, state)["u_exposure_gain"]
        return {"u_exposure_gain": self._adaptation.correction(state).gain * metered}

    def _world_at(self, state: FrameState) -> tuple[Inputs, list[MediumFrame]]:
        """A frame that the exposure has just looked at is not prepared twice."""
        if self._prepared is None or self._prepared[0] != state:
            self._prepared = None
            inputs, media = self._world.prepare(state)
            self._prepared = state, {**inputs, **_DIRECT_VIEW}, media
        return self._prepared[1:]

    def _film(self, extras: bool) -> Film:
        if extras not in self._films:
            tiles, transparent = self._tiles, self._scene.output.transparent
            self._films[extras] = Film(
                self._gpu, self._world, tiles.size_px, tiles.apron_px, transparent=transparent, extras=extras
            )
        return self._films[extras]

    def _glance(self, state: FrameState) -> NDArray[np.float32]:
        inputs, samples = self._world_at(state)[0], glance_samples(self._scene, state)
        texel_px = max(self._scene.output.size) / (_GLANCE_RAYS * sampling(self._scene).march_stride)
        inputs = {**inputs, **self._reflection(state, inputs, samples, 2 * texel_px)}
        return self._gpu.read(self._reduced(state, inputs, samples, texel_px))

    def _reflection(self, state: FrameState, inputs: Inputs, samples: Samples, texel_px: float) -> Inputs:
        """What level water would mirror in each pixel, at half size or less, for the waves to distort."""
        if self._world.ground.mirror_altitude_m is None:
            return {}
        view = {
            "u_mirrored": True,
            "u_reflection": inputs["u_blue_noise"],  # mirrored rays meet no water, but the shader needs a texture
            "u_reflection_texel_px": texel_px,
        }
        reflection = self._reduced(state, {**inputs, **view}, replace(samples, where_rough=[]), texel_px)
        return {"u_reflection": reflection, "u_reflection_texel_px": texel_px}

    def _reduced(self, state: FrameState, inputs: Inputs, samples: Samples, texel_px: float) -> moderngl.Texture:
        """The whole picture with larger pixels, and without sun, moon or stars."""
        key = texel_px, inputs["u_mirrored"]
        if key not in self._reduced_films:
            width, height = (math.ceil(side / texel_px - 1e-6) for side in self._scene.output.size)
            film = Film(self._gpu, self._world, (width, height), 0, transparent=False, extras=False)
            self._reduced_films[key] = film
        view = {
            "u_texel_px": texel_px,
            "u_pixel_angle_rad": inputs["u_pixel_angle_rad"] * texel_px,
            "u_shows_bodies": False,
        }
        return self._reduced_films[key].expose(state, {**inputs, **view}, samples)[0]


def _layers(extras: NDArray[np.float32]) -> dict[str, NDArray[np.float32]]:
    nearness_per_m, opacity, shadow, alpha = np.moveaxis(extras, -1, 0)
    depth_m = np.divide(alpha, nearness_per_m, out=np.full_like(alpha, np.inf), where=alpha > 1e-3)
    return {"depth": depth_m, "cloud_opacity": opacity.copy(), "ground_shadow": shadow.copy()}
