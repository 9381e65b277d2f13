"""The cloud layers as even decks, judged from the scene alone, for what needs only their mean effect."""

import math
from dataclasses import dataclass

from cloudrender.passes.air.key import ease
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud
from cloudrender.scene.sections.volumes import Slab
from cloudrender.timeline.state import FrameState

_FILL = 0.35  # fudge: the share of a procedural layer's thickness that its clouds take up
_MAPPED_SHARE = 0.6  # fudge: what a weather map leaves of the coverage
_LEAST_CLIMB_M = 300.0  # so that climbing through a thin layer changes nothing abruptly


@dataclass(frozen=True)
class Deck:
    base_m: float
    top_m: float
    coverage: float
    depth: float
    """Optical, where there is cloud."""

    @property
    def albedo(self) -> float:
        return self.coverage * (1 - _passed(self.depth))

    def share_above(self, altitude_m: float) -> float:
        return ease(self.top_m, min(self.base_m, self.top_m - _LEAST_CLIMB_M), altitude_m)


def decks(scene: Scene, video_s: float) -> list[Deck]:
    found = []
    for layer in scene.clouds:
        if isinstance(layer, Cloud):
            (base_m, top_m), coverage = layer.heights_m(video_s), layer.coverage.at(video_s)
            per_m = _FILL * layer.chosen_extinction.at(video_s) * layer.density.at(video_s)
            coverage *= _MAPPED_SHARE if layer.weather_map else 1
        elif isinstance(layer, Slab):
            base_m, top_m = layer.base.at(video_s), layer.top.at(video_s)
            coverage, per_m = 1.0, layer.extinction.at(video_s)
        else:
            continue
        found.append(Deck(base_m, top_m, coverage, per_m * max(top_m - base_m, 0)))
    return found


def cloud_overhead(scene: Scene, state: FrameState) -> tuple[float, float]:
    """How closed the sky above the camera is, and the share of daylight that its clouds let through."""
    open_share, depth = 1.0, 0.0
    for deck in decks(scene, state.video_s):
        own = deck.depth * deck.share_above(state.camera.position_m[2])
        closed = ease(0.4, 1.0, deck.coverage) * -math.expm1(-own / 3)
        open_share, depth = open_share * (1 - closed), depth + closed * own
    return 1 - open_share, _passed(depth)


def albedo_below(scene: Scene, state: FrameState) -> float:
    """Of the clouds under the camera."""
    altitude_m = state.camera.position_m[2]
    return 1 - math.prod(1 - deck.albedo * (1 - deck.share_above(altitude_m)) for deck in decks(scene, state.video_s))


def reflector(scene: Scene, video_s: float) -> tuple[float, float]:
    """All the decks as one: the altitude of its top, and its albedo."""
    found = decks(scene, video_s)
    top_m = sum(deck.albedo * deck.top_m for deck in found) / (sum(deck.albedo for deck in found) + 1e-9)
    return top_m, 1 - math.prod(1 - deck.albedo for deck in found)


def _passed(depth: float) -> float:
    """Two-stream, for droplets."""
    return 1 / (1 + 0.1 * min(depth, 2000))
