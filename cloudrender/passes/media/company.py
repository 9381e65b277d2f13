"""The clouds that come with heaps and storms, and how a layer's coverage is shared out among them.

Each is a medium of its own, since the grids of the large clouds are too coarse for them.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass
from functools import partial

from cloudrender.passes.dice import Dice
from cloudrender.passes.media.forms import heaps, sheets
from cloudrender.passes.media.forms.atlas import Maker
from cloudrender.scene.limits import MAX_LAYERS_WITH_RAIN
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Cloud, Contrails, Cumulonimbus, Heaped

_DEEP_M = 2000  # from this thickness on, cumulus has lesser clouds, and on most days shelves
_STORMS_SHARE = 0.5  # of a small coverage, with the crowds about them
_TOWERS_CROWDING = 0.62
_LESSER_SHARE = 0.24
_SHELVES_SHARE = 0.8  # at a `spreading` of 1
_MOST_COVERAGE = 0.6  # that companions take their shares of: the heaps themselves close an overcast
_STORMS_SPREADING, _HEAPS_SPREADING = (0.2, 0.55), (0, 0.4)
_LEAST_SPREADING = 0.13  # a day with less has no shelves


@dataclass(frozen=True)
class Kin:
    """One kind of companion. Its measures are shares of the layer's own."""

    salt: int
    """Of its seed."""
    maker: Maker
    heights: tuple[float, float]
    width: float
    lifetime: float
    coverage: Callable[[float], float]
    """By video time."""
    extinction: float = 1
    crowding: Callable[[float], float] | None = None
    """The share of clear sky that it fills beside a storm, by video time."""


def layer_seed(scene: Scene, spec: Cloud | Contrails, cloud_index: int) -> int:
    return (scene.render.seed * 7919 + (cloud_index if spec.seed is None else spec.seed) * 104_729) % 2**32


def company_of(scene: Scene, cloud_index: int) -> list[Kin]:
    """Those that the limit on layers leaves room for. Shelves that were asked for always have room."""
    room = MAX_LAYERS_WITH_RAIN - len(scene.clouds)
    room -= sum(isinstance(layer, Cloud) and layer.precipitates for layer in scene.clouds)
    wanted = []
    for index, spec in enumerate(scene.clouds):
        if isinstance(spec, Heaped) and spec.kind[1] != "fractus":
            dice = Dice(layer_seed(scene, spec, index) + 2**32)
            wanted += [(1, index, _lesser(spec, dice)), (2 * (spec.spreading is None), index, _shelves(spec, dice))]
    kept = sorted((entry for entry in wanted if entry[2]), key=lambda entry: entry[0])[:room]
    return [kin for _, index, kin in kept if kin and index == cloud_index]


def own_coverage(spec: Cloud, company: list[Kin], video_s: float) -> float:
    """What the layer's own clouds are to cover, for all together to cover what was asked."""
    whole = spec.coverage.at(video_s)
    if isinstance(spec, Cumulonimbus):  # its plan knows how many storms go with a coverage
        return whole
    return _rest(whole, *(kin.coverage(video_s) for kin in company))


def _rest(whole: float, *others: float) -> float:
    """The kinds lie independently of one another."""
    return max(1 - (1 - whole) / math.prod(1 - other for other in others), 0)


def _shared_coverage(spec: Heaped, video_s: float) -> float:
    return min(spec.coverage.at(video_s), _MOST_COVERAGE)


def _thickness_m(spec: Heaped) -> float:
    base_m, top_m = spec.heights_m(0)
    return top_m - base_m


def _lesser(spec: Heaped, dice: Dice) -> Kin | None:
    if isinstance(spec, Cumulonimbus):

        def coverage(video_s: float) -> float:
            whole = spec.coverage.at(video_s)
            return _rest(whole, _STORMS_SHARE * whole / (1 + whole))

        height = dice.between(0.52, 0.68)
        maker = partial(heaps.Heaps, heaps.FLANKING)
        return Kin(1, maker, (0, height), 0.58 * height, 0.25, coverage, crowding=lambda _: _TOWERS_CROWDING)
    if _thickness_m(spec) < _DEEP_M:
        return None
    height, width = dice.between(420, 650) / _thickness_m(spec), dice.between(0.24, 0.33)
    maker = partial(heaps.Heaps, heaps.LESSER)
    return Kin(1, maker, (0, height), width, 0.6, lambda at_s: _LESSER_SHARE * _shared_coverage(spec, at_s), 0.55)


def _shelves(spec: Heaped, dice: Dice) -> Kin | None:
    is_storm, is_deep = isinstance(spec, Cumulonimbus), _thickness_m(spec) >= _DEEP_M
    usual = dice.between(*(_STORMS_SPREADING if is_storm else _HEAPS_SPREADING))
    if not (spec.asks_for_shelves if spec.spreading else is_deep and usual >= _LEAST_SPREADING):
        return None

    def spread(video_s: float) -> float:
        return _SHELVES_SHARE * (spec.spreading.at(video_s) if spec.spreading else usual)

    is_widespread = not is_storm or spec.spreading is not None  # else they keep to the storms
    level = dice.between(0.15, 0.35) if is_storm else dice.between(0.35, 0.6)
    thickness = min(0.14 * math.sqrt(2000 / _thickness_m(spec)), 0.3)
    return Kin(
        2,
        partial(sheets.Sheets, sheets.VELUM if is_storm else sheets.SHELVES),
        (level, level + thickness),
        width=dice.between(0.22, 0.38) * (0.4 if is_storm else 1.6),
        lifetime=0.3 if is_storm else 1.4,
        coverage=lambda video_s: is_widespread * spread(video_s) * _shared_coverage(spec, video_s),
        extinction=dice.between(0.05, 0.12),
        crowding=spread if is_storm else None,
    )
