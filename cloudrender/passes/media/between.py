"""The densities between two snapshots of a sequence."""

import logging
import math
from dataclasses import dataclass

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.passes.media.densities import texture_type
from cloudrender.passes.media.snapshots import Snapshots

_GROUP = 8  # as in the shader


@dataclass
class _Slot:
    densities: moderngl.Texture3D
    velocities: moderngl.Texture3D
    index: int | None = None
    peak: float = 1.0


class Between:
    """Holds two snapshots, however many there are."""

    def __init__(self, gpu: Gpu, snapshots: Snapshots) -> None:
        self._gpu, self._snapshots = gpu, snapshots
        z, y, x = shape = snapshots.layout.shape
        coarse = (snapshots.has_velocities and snapshots.layout.velocity_shape) or (1, 1, 1)
        self._slots = [
            _Slot(
                gpu.volume((x, y, z), 1, texture_type(shape)), gpu.volume(coarse[::-1], 3, "f4", np.zeros((*coarse, 3)))
            )
            for _ in range(2)
        ]
        self._blended = gpu.volume((x, y, z), 1, "f4")
        self._has_warned = False

    def densities(self, index: int, share: float) -> NDArray[np.float32]:
        times_s = self._snapshots.times_s
        assert times_s
        interval_s = times_s[index + 1] - times_s[index]
        before, after = (self._holding(each, interval_s) for each in (index, index + 1))
        inputs = {
            "u_before": before.densities,
            "u_after": after.densities,
            "u_velocities_before": before.velocities,
            "u_velocities_after": after.velocities,
            "u_peaks": (before.peak, after.peak),
            "u_share": share,
            "u_interval_s": interval_s,
            "u_blended": self._blended,
        }
        x, y, z = self._blended.size
        self._gpu.dispatch("media/between.comp", (math.ceil(x / _GROUP), math.ceil(y / _GROUP), z), inputs)
        return self._gpu.read(self._blended)[..., 0]

    def _holding(self, index: int, interval_s: float) -> _Slot:
        slot = self._slots[index % 2]
        if slot.index != index:
            slot.index = None
            densities = self._snapshots.densities(index)
            slot.peak = float(densities.max()) or 1.0
            slot.densities.write((densities / slot.peak).astype(slot.densities.dtype, copy=False))
            if self._snapshots.has_velocities:
                velocities = np.ascontiguousarray(self._snapshots.velocities(index))
                self._warn_if_too_fast(index, float(np.abs(velocities).mean((0, 1, 2)).max()) * interval_s)
                slot.velocities.write(velocities)
            slot.index = index
        return slot

    def _warn_if_too_fast(self, index: int, edges_moved: float) -> None:
        if edges_moved > 0.5 and not self._has_warned:
            self._has_warned = True
            logging.getLogger(__name__).warning(
                f"At {self._snapshots.path(index)} the velocity crosses the box {edges_moved:.2g} times between two "
                "snapshots. Set velocity_scale to the simulation's own time between them over interval, or to 0."
            )
