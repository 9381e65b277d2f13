"""Blends the frames of a slow clip from rendered ones on either side, moved along their optical flow.

The clip is cut into spans at fixed frame numbers. A span whose ends differ by more than their motion explains is
halved, until its frames are all rendered. So a frame is the same however it is reached.
"""

import tempfile
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from typing import IO

import moderngl
import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.pipeline.motion import Picture, blurred, halved, motion_between
from cloudrender.pipeline.spans import Span, Spans
from cloudrender.pipeline.tiles import ExposedTiles, Tiles, paste
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState

_MOTION_TEXEL_PX = 4
_TONE_WEIGHTS, _TONE_KNEE = np.array([0.5, 0.4, 0.1, 0], np.float32), 0.6  # as in view/roughness.frag
_PATCH_TEXELS = 2  # its radius


@dataclass(frozen=True)
class _Rendered:
    tiles: IO[bytes]
    """Each one's textures in turn. On disk, since up to four frames wait at once."""
    tones: Picture
    light_scale: float


class Interpolation:
    def __init__(
        self, gpu: Gpu, scene: Scene, spans: Spans, tiles: Tiles, expose: Callable[[FrameState, bool], ExposedTiles]
    ) -> None:
        """`expose` renders a frame, with or without its extra outputs."""
        self._gpu, self._scene, self._spans, self._tiles, self._expose = gpu, scene, spans, tiles, expose
        self._has_extras = False
        self._rendered: dict[int, _Rendered] = {}
        self._shifts_px: dict[Span, Picture | None] = {}
        self._loaded: Span | None = None

    def forget(self, kept: frozenset[int] = frozenset()) -> None:
        for frame in self._rendered.keys() - kept:
            self._rendered.pop(frame).tiles.close()
        self._shifts_px = {span: shifts for span, shifts in self._shifts_px.items() if kept.issuperset(span)}
        self._loaded = self._loaded if self._loaded in self._shifts_px else None

    def exposed(self, state: FrameState, extras: bool, setting: Inputs) -> ExposedTiles:
        """`setting` is what the display needs of a frame that is not rendered now."""
        if extras != self._has_extras:
            self.forget()
            self._has_extras = extras
        frame, nested = state.frame, self._spans.nested(state.frame)
        self.forget(kept=frozenset(end for span in nested for end in span))
        for span in nested[:-1]:
            if (shifts_px := self._motion_of(span)) is not None:
                return self._blended(frame, span, shifts_px, setting)
        if frame not in self._rendered and not self._spans.is_slow_near(frame):
            return self._expose(state, extras)
        stored = self._stored_tiles(self._frame(frame))
        return ((textures, {**setting, "u_tile_origin_px": origin}) for origin, textures in stored)

    def _frame(self, number: int) -> _Rendered:
        if number not in self._rendered:
            file = tempfile.TemporaryFile()  # noqa: SIM115 (`forget` closes it)
            bright = np.empty((*self._scene.output.size[::-1], 1), np.float32)
            for textures, inputs in self._expose(frame_state(self._scene, number), self._has_extras):
                planes = [self._gpu.read(texture) for texture in textures]
                paste(bright, inputs["u_tile_origin_px"], (planes[0] @ _TONE_WEIGHTS).clip(0)[..., None])
                file.writelines(plane.data for plane in planes)
            tones = halved(halved(np.sqrt(bright / (bright + _TONE_KNEE))[..., 0]))
            self._rendered[number] = _Rendered(file, tones, inputs["u_light_scale"])
        return self._rendered[number]

    def _motion_of(self, span: Span) -> Picture | None:
        """None if its frames cannot be blended."""
        if span not in self._shifts_px:
            self._shifts_px[span] = self._found_motion(span) if self._spans.is_slow(span) else None
        return self._shifts_px[span]

    def _found_motion(self, span: Span) -> Picture | None:
        shifts, unexplained = motion_between(*(self._frame(end).tones for end in span))
        mean, worst = np.abs(blurred(unexplained, 1)).mean(), blurred(np.abs(unexplained), _PATCH_TEXELS).max()
        is_explained = mean <= self._spans.leeway.mean and worst <= self._spans.leeway.worst
        return _MOTION_TEXEL_PX * np.moveaxis(shifts, 0, -1) if is_explained else None

    def _textures(self, name: str, size: tuple[int, int]) -> list[moderngl.Texture]:
        """For the light, and the extra outputs if they are wanted."""
        names = [f"interpolation/{name} {plane}" for plane in range(1 + self._has_extras)]
        return [self._gpu.shared(own, lambda: self._gpu.texture(size, 4, "f4")) for own in names]

    def _stored_tiles(self, rendered: _Rendered) -> Iterator[tuple[tuple[int, int], list[moderngl.Texture]]]:
        textures = self._textures("tile", self._tiles.size_px)
        rendered.tiles.seek(0)
        for origin in self._tiles.origins_px:
            for texture in textures:
                texture.write(rendered.tiles.read(self._tiles.bytes))
            yield origin, textures

    def _blended(self, frame: int, span: Span, shifts_px: Picture, setting: Inputs) -> ExposedTiles:
        gpu, tiles = self._gpu, self._tiles
        ends = [self._textures(name, tiles.covered_px) for name in ("earlier", "later")]
        shifts = gpu.shared("interpolation/shifts", lambda: gpu.texture((shifts_px.shape[1], len(shifts_px)), 2, "f4"))
        if self._loaded != span:
            self._loaded = span
            shifts.write(shifts_px.astype(np.float32).tobytes())
            for end, textures in zip(span, ends, strict=True):
                stored = self._rendered[end].tiles
                stored.seek(0)
                for origin in tiles.origins_px:
                    for texture in textures:
                        texture.write(stored.read(tiles.bytes), viewport=(*origin, *tiles.size_px))
        own = {
            "u_ends": [textures[0] for textures in ends],
            "u_end_extras": [textures[-1] for textures in ends],
            "u_end_scales": [setting["u_light_scale"] / self._rendered[end].light_scale for end in span],
            "u_shifts_px": shifts,
            "u_share": (frame - span.first) / (span.last - span.first),
        }
        defines = {"EXTRA_OUTPUTS": self._has_extras, "MOTION_TEXEL_PX": _MOTION_TEXEL_PX}
        blended = self._textures("tile", tiles.size_px)
        for origin in tiles.origins_px:
            inputs = {**setting, "u_tile_origin_px": origin}
            gpu.draw("view/interpolate.frag", blended, {**inputs, **own}, defines)
            yield blended, inputs
