"""Where a clip changes so slowly that frames may be blended from two others, as far as its scene tells."""

import math
from collections.abc import Iterator
from typing import NamedTuple

from pydantic import BaseModel

from cloudrender.scene import limits
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud
from cloudrender.scene.sections.ground import Sea, Terrain
from cloudrender.scene.track import Track
from cloudrender.timeline.clock import frame_state

_LONGEST_FRAMES = 8
_SAFE_SHARE = 0.25  # of the world time that a span may take: so brief a one is hardly ever halved
_STARRY_SINE = math.sin(math.radians(-6))  # of the sun; a star is too small for its motion to be found
_SUN_RAD_PER_S = 7.5e-5  # the true sun's pace; one that is keyed to go faster would light the clouds in jerks
_CALM_WATER_M = 1500  # from this far above, waves are too small to see


class Leeway(NamedTuple):
    world_s: float
    """That may pass in a span."""
    mean: float
    worst: float
    """How far its ends may differ once their motion is taken out, in tones: over the picture, and in any one patch."""


_LEEWAYS = {"draft": Leeway(20, 0.01, 0.35), "standard": Leeway(4, 0.0012, 0.065)}


class Span(NamedTuple):
    first: int
    last: int

    def half_with(self, frame: int) -> "Span":
        middle = (self.first + self.last) // 2
        return Span(self.first, middle) if frame < middle else Span(middle, self.last)


class Spans:
    def __init__(self, scene: Scene, leeway: Leeway) -> None:
        self._scene, self.leeway = scene, leeway
        self._keyframes_s = {time_s for track in _tracks(scene) if not track.is_constant for time_s in track.times_s}

    @classmethod
    def of(cls, scene: Scene) -> "Spans | None":
        """None if each of its frames is to be rendered."""
        render = scene.render
        is_asked = render.interpolate and render.samples is None and render.reprojection <= 1
        has_clouds_alone = all(isinstance(layer, Cloud) for layer in scene.clouds) and not (
            scene.objects or scene.plate
        )
        fits = max(scene.output.size) <= limits.MAX_REPROJECTED_SIDE_PX and scene.frame_count > 2
        if is_asked and render.integrator == "march" and scene.clouds and has_clouds_alone and fits:
            return cls(scene, _LEEWAYS[render.quality]) if render.quality in _LEEWAYS else None
        return None

    def nested(self, frame: int) -> list[Span]:
        """Each is a half of the one before, and the last is the first that has the frame at an end."""
        first = frame - (frame - 1) % _LONGEST_FRAMES
        spans = [Span(first, min(first + _LONGEST_FRAMES, self._scene.frame_count))]
        while frame not in spans[-1]:
            spans.append(spans[-1].half_with(frame))
        return spans

    def first_of_lot(self, frame: int) -> int:
        """Frames that may be blended from the same two are best rendered together, with the earlier of those."""
        span = self.nested(frame)[0]
        while span.last - span.first > 1 and not self.is_slow(span):
            span = span.half_with(frame)
        return span.first if span.last - span.first > 1 else frame

    def is_slow(self, span: Span, time_share: float = 1) -> bool:
        """Between keyframes every value runs one way, so nothing can happen within it that its ends do not show."""
        first, last = (frame_state(self._scene, frame) for frame in span)
        ground = self._scene.ground
        level = ground.water_level if isinstance(ground, Terrain) else None
        water_m = level.at(first.video_s) if level else 0 if isinstance(ground, Sea) else -math.inf
        return (
            abs(last.world_s - first.world_s) <= time_share * self.leeway.world_s + 1e-6
            and math.dist(first.sun.direction, last.sun.direction) <= _SUN_RAD_PER_S * self.leeway.world_s
            and first.camera == last.camera
            and not any(first.video_s < time_s < last.video_s for time_s in self._keyframes_s)
            and first.sun.direction[2] > _STARRY_SINE
            and first.camera.position_m[2] - water_m > _CALM_WATER_M
        )

    def lasts(self, frame: int) -> bool:
        """Whether so many frames will be blended from it that it may take longer to render."""
        widest = {self.nested(max(frame - 1, 1))[0], self.nested(frame)[0]}
        return any(
            frame in span and 2 * (span.last - span.first) >= _LONGEST_FRAMES and self.is_slow(span, _SAFE_SHARE)
            for span in widest
        )

    def is_slow_near(self, frame: int) -> bool:
        """Whether it may be the end of a slow span."""
        shortest = Span(max(frame - 2, 1), frame), Span(frame, min(frame + 2, self._scene.frame_count))
        return any(span.first < span.last and self.is_slow(span) for span in shortest)


def _tracks(part: object) -> Iterator[Track[object]]:
    if isinstance(part, Track):
        yield part
    elif isinstance(part, BaseModel | tuple):
        for inner in vars(part).values() if isinstance(part, BaseModel) else part:
            yield from _tracks(inner)
