"""Renders any frame of one scene."""

import math
import tempfile
from collections import defaultdict
from collections.abc import Iterator, Sequence
from typing import Any, Self

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.errors import MachineError
from cloudrender.frame import Frame, Request
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.display.display import Display
from cloudrender.passes.quality import sample_count
from cloudrender.passes.targets import Layer
from cloudrender.pipeline.debug import debug_picture
from cloudrender.pipeline.film import Film
from cloudrender.pipeline.sampling import sample_inputs
from cloudrender.pipeline.tiles import Tiles, paste
from cloudrender.pipeline.world import World
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState

_PIXEL_TYPES = {"srgb8": np.uint8, "srgb16": np.uint16, "linear": np.float32}
_WIDEST_REFLECTION_PX = 2048


class Renderer:
    """Holds a scene's textures until closed. Nothing that one frame leaves in them reaches the next."""

    def __init__(self, scene: Scene, device: int | None = None) -> None:
        self._scene = scene
        self._gpu = Gpu(device)
        self.device = self._gpu.device
        self._tiles = Tiles.covering(scene.output.size)
        self._films: dict[bool, Film] = {}
        self._mirror_film: Film | None = None
        self._gpu.written = {}
        try:
            self._world = World(self._gpu, scene, self._tiles.size_px)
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
        self._gpu.release()

    def render(self, number: int, request: Request = Request()) -> Frame:  # noqa: B008 (it is frozen)
        gpu = self._gpu
        gpu.seconds = defaultdict(float) if request.profile else None
        gpu.written = dict(self._baked) if request.debug else None
        state = frame_state(self._scene, number)
        width, height = self._scene.output.size
        pixels = np.empty((height, width, 4 if self._scene.output.transparent else 3), _PIXEL_TYPES[request.encoding])
        extras = np.empty((height, width, 4), np.float32) if request.layers else None
        for light, inputs in self._exposed_tiles(state, extras):
            picture = self._display.draw(light, inputs, request.encoding)
            picture = self._world.styles.overlay(picture, inputs, request.encoding)
            paste(pixels, inputs["u_tile_origin_px"], gpu.read(picture))
        if gpu.context.error == "GL_OUT_OF_MEMORY":
            raise MachineError("The GL device ran out of memory. Use fewer layers, a lower quality or another device.")
        debug = {name.replace("/", "-"): debug_picture(gpu.read(made)) for name, made in (gpu.written or {}).items()}
        return Frame(number, pixels, {} if extras is None else _layers(extras), debug, dict(gpu.seconds or {}))

    def _exposed_tiles(
        self, state: FrameState, extras: NDArray[np.float32] | None
    ) -> Iterator[tuple[moderngl.Texture, Inputs]]:
        """Each tile's light, ready for display. Bloom needs the whole picture first, so many tiles wait on disk."""
        inputs, layers = self._world.prepare(state)
        count = sample_count(self._scene)
        samples = [sample_inputs(self._scene, state, index, count) for index in range(count)]
        inputs = {**inputs, "u_mirror_altitude_m": self._world.ground.mirror_altitude_m or 0.0}
        inputs = {**inputs, **self._reflection(inputs, layers, samples), "u_mirrored": False, "u_texel_px": 1}
        film, origins = self._film(extras is not None), self._tiles.origins_px
        with tempfile.SpooledTemporaryFile(max_size=1) as waiting:
            for origin in origins:
                self._world.air.draw_bodies(state, {**inputs, "u_tile_origin_px": origin})
                light, *extra = film.expose({**inputs, "u_tile_origin_px": origin}, layers, samples)
                self._display.gather(light, {**inputs, "u_tile_origin_px": origin})
                if extras is not None:
                    paste(extras, origin, self._gpu.read(extra[0]))
                if len(origins) > 1:
                    waiting.write(light.read())
            inputs.update(self._display.prepare(state, inputs))
            tile_bytes = waiting.tell() // len(origins)
            waiting.seek(0)
            for origin in origins:
                if len(origins) > 1:
                    light.write(waiting.read(tile_bytes))
                yield light, {**inputs, "u_tile_origin_px": origin}

    def _film(self, extras: bool) -> Film:
        if extras not in self._films:
            transparent = self._scene.output.transparent
            self._films[extras] = Film(self._gpu, self._world, self._tiles.size_px, transparent, extras)
        return self._films[extras]

    def _reflection(self, inputs: Inputs, layers: Sequence[Layer], samples: Sequence[Inputs]) -> Inputs:
        """What level water would mirror in each pixel, at half size or less, for the waves to distort."""
        if self._world.ground.mirror_altitude_m is None:
            return {}
        size = self._scene.output.size
        texel_px = max(2, math.ceil(max(size) / _WIDEST_REFLECTION_PX))
        if self._mirror_film is None:
            width, height = (math.ceil(side / texel_px) for side in size)
            self._mirror_film = Film(self._gpu, self._world, (width, height), transparent=False, extras=False)
        view: dict[str, Any] = {
            "u_mirrored": True,
            "u_texel_px": texel_px,
            "u_tile_origin_px": (0, 0),
            "u_pixel_angle_rad": inputs["u_pixel_angle_rad"] * texel_px,
            "u_reflection": inputs["u_blue_noise"],  # mirrored rays meet no water, but the shader needs a texture
            "u_reflection_texel_px": texel_px,
        }
        reflection = self._mirror_film.expose({**inputs, **view}, layers, samples)[0]
        return {"u_reflection": reflection, "u_reflection_texel_px": texel_px}


def _layers(extras: NDArray[np.float32]) -> dict[str, NDArray[np.float32]]:
    nearness_per_m, opacity, shadow, alpha = np.moveaxis(extras, -1, 0)
    depth_m = np.divide(alpha, nearness_per_m, out=np.full_like(alpha, np.inf), where=alpha > 1e-3)
    return {"depth": depth_m, "cloud_opacity": opacity.copy(), "ground_shadow": shadow.copy()}
