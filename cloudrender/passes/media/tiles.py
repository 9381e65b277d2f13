"""Plays runs of the library: each frame, it bakes them at their instants into one stack of tiles."""

import functools
from collections.abc import Sequence
from dataclasses import dataclass

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.library import archive
from cloudrender.library.archive import FORM_KNEE_CELLS, SIDE
from cloudrender.passes.media.sources import Source

_GROUP = 8
_KEPT_SNAPSHOTS = 4
_KEPT_IN_A_BLEND = {False: 0.33, True: 0.0}  # of heaps, and of sheets


@dataclass(frozen=True)
class Instant:
    share: float
    """Of the run's duration."""
    earlier: tuple[float, float, tuple[float, ...]] | None = None
    """In a loop, the run as it was one loop before: its weight, the share since then, and its shift in tiles."""


class Tiles:
    def __init__(self, gpu: Gpu, sources: Sequence[Source], loops: bool) -> None:
        """Tiles of one source are played as one, but in a loop, where each has its own shift."""
        self._places = [index if loops else sources.index(source) for index, source in enumerate(sources)]
        self._played = sorted(set(self._places))
        self._players = [_Player(gpu, sources[index]) for index in self._played]
        self._echoes = [_Player(gpu, source) for source in sources if loops]
        self._baked: dict[int, Instant] = {}
        self._firsts = np.cumsum([0, *(player.run.slices for player in self._players)])
        self.volume = _repeating(gpu.volume((SIDE, SIDE, max(int(self._firsts[-1]), 1))))

    def stack_span(self, index: int) -> tuple[float, float]:
        """The coordinate of a tile's lowest slice in the stack, and from there to its highest."""
        index = self._played.index(self._places[index])
        first, following, total = self._firsts[index], self._firsts[index + 1], self._firsts[-1]
        return (first + 0.51) / total, (following - first - 1.02) / total

    def bake(self, instants: Sequence[Instant]) -> None:
        for player, first, index in zip(self._players, self._firsts, self._played, strict=False):
            if self._baked.get(index) != (instant := instants[index]):
                self._baked[index] = instant
                player.bake(instant.share, self.volume, int(first))
                if instant.earlier:
                    weight, since, shift = instant.earlier
                    self._echoes[index].bake(instant.share - since, self.volume, int(first), weight, shift)


class _Player:
    def __init__(self, gpu: Gpu, source: Source) -> None:
        self._gpu, self._source, self.run = gpu, source, archive.run(source.name)
        half = (SIDE // 2, SIDE // 2, self.run.slices // 2)
        self._forms = [_repeating(gpu.volume((SIDE, SIDE, self.run.slices), 1)) for _ in range(2)]
        self._flows = [_repeating(gpu.volume(half)) for _ in range(2)]
        self._flow = _repeating(gpu.volume(half))
        self._held = [-1, -1]

    def bake(
        self,
        share: float,
        stack: moderngl.Texture3D,
        first_slice: int,
        weight: float = 1,
        shift: Sequence[float] = (0, 0),
    ) -> None:
        run = self.run
        whole, between = divmod(share % 1 * run.duration_s / run.interval_s, 1)
        self._hold([int(whole) % run.snapshots, (int(whole) + 1) % run.snapshots])
        inputs = {
            "u_share": between,
            "u_reach_s_per_m": run.interval_s / np.multiply(run.cell_m, (SIDE, SIDE, run.slices)),
            "u_vigour": (0.5 / self._source.rise_m_per_s, 0.5 / self._source.water_g_per_kg**0.5),
            "u_slices": (first_slice, run.slices),
            "u_shift": shift,
            "u_blend": (weight, _KEPT_IN_A_BLEND[self._source.is_sheet]),
            "u_flow": self._flow,
            "u_flow_out": self._flow,
            "u_tiles_out": stack,
        }
        flows, forms = ({"u_earlier": pair[0], "u_later": pair[1]} for pair in (self._flows, self._forms))
        groups = SIDE // _GROUP
        self._gpu.dispatch("media/tiles/flow.comp", (groups // 2, groups // 2, run.slices // 2), {**inputs, **flows})
        defines = {"FORM_KNEE_CELLS": FORM_KNEE_CELLS, "BLENDS": weight < 1}
        self._gpu.dispatch("media/tiles/bake.comp", (groups, groups), {**inputs, **forms}, defines)

    def _hold(self, snapshots: list[int]) -> None:
        if snapshots[0] == self._held[1]:
            for pair in (self._held, self._forms, self._flows):
                pair.reverse()
        for slot, snapshot in enumerate(snapshots):
            if self._held[slot] != snapshot:
                form, flow = _snapshot(self._source, snapshot)
                self._forms[slot].write(form)
                self._flows[slot].write(flow)
                self._held[slot] = snapshot


@functools.lru_cache(_KEPT_SNAPSHOTS)
def _snapshot(source: Source, snapshot: int) -> tuple[NDArray[np.float16], NDArray[np.float16]]:
    """Half floats are far finer than the library's steps."""
    run = archive.run(source.name)
    return np.ascontiguousarray(run.form(snapshot), np.float16), np.ascontiguousarray(run.flow(snapshot), np.float16)


def _repeating(volume: moderngl.Texture3D) -> moderngl.Texture3D:
    volume.repeat_x = volume.repeat_y = True
    return volume
