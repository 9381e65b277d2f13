"""The media of `slab` and `grid` layers."""

import logging

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.media.between import Between
from cloudrender.passes.media.densities import block_counts, block_means, clear_blocks, texture_type, typical_width_m
from cloudrender.passes.media.medium import REACH_M, Medium, MediumFrame, Profile
from cloudrender.passes.media.snapshots import Snapshots
from cloudrender.passes.noise import noise_volume
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.volumes import Grid, Slab
from cloudrender.timeline.state import FrameState
from cloudrender.timeline.wind import drift_m, velocity_m_per_s

_LEAST_OPTICAL_DEPTH = 0.1
_BILLOWS_A_PERIOD = 6


def volume_media(gpu: Gpu, scene: Scene, cloud_index: int) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    spec = scene.clouds[cloud_index]
    if isinstance(spec, Slab):
        return [SlabMedium(spec)]
    return [GridMedium(gpu, scene, spec)] if isinstance(spec, Grid) else []


class SlabMedium:
    def __init__(self, spec: Slab) -> None:
        self.spec = spec
        self.defines: Defines = {"MEDIUM_SHADER": "media/slab.glsl"}
        depth_m = max(spec.top.at(at_s) - spec.base.at(at_s) for at_s in (*spec.base.times_s, *spec.top.times_s))
        self.profile = Profile(REACH_M, depth_m, max(spec.top.values), max(spec.extinction.values), is_even=True)

    def prepare(self, state: FrameState) -> MediumFrame:
        base_m, top_m = self.spec.base.at(state.video_s), self.spec.top.at(state.video_s)
        top_m = max(top_m, base_m + 0.01)  # keyframes with different easings may cross between the keys
        return MediumFrame(base_m, top_m, self.spec.extinction.at(state.video_s), (top_m - base_m) / 16, {})


class GridMedium:
    def __init__(self, gpu: Gpu, scene: Scene, spec: Grid) -> None:
        self._gpu, self._scene, self.spec = gpu, scene, spec
        self._snapshots = Snapshots(scene, spec)
        self._between: Between | None = None
        self._held: tuple[int, float] | None = None
        self._is_judged = self._has_run_out = False
        shape = self._snapshots.layout.shape
        self.densities = np.zeros(shape, np.float32)
        """[z, y, x] as last prepared. A sequence puts a new array here whenever they change."""
        self._peak = self.typical_density = 1.0
        """The density at which the mean droplet lies."""

        has_detail = any(spec.detail.values)
        self.defines: Defines = {"MEDIUM_SHADER": "media/grid.glsl", "MEDIUM_DETAIL": has_detail}
        cell_m = np.divide(spec.size, shape[::-1])
        billow_m = spec.detail_size or 4 * float(cell_m.max())
        self._detail_m = float(min(cell_m.min(), billow_m / 12) if has_detail else cell_m.min())
        self._detail_m = max(self._detail_m, max(spec.size) / 1024)  # bounds the steps through a very flat grid
        self._volume = gpu.volume(_size(shape), 1, texture_type(shape))
        self._summary = gpu.volume(_size(block_counts(shape)), 2, "f2")
        self._inputs = {
            "u_medium_densities": self._volume,
            "u_medium_summary": self._summary,
            "u_medium_block_m": np.divide(spec.size, self._summary.size).min(),
            "u_medium_block_width_m": np.divide(spec.size, self._summary.size)[:2].max(),
            **({"u_noise": noise_volume(gpu)} if has_detail else {}),
            "u_medium_noise_periods": np.divide(spec.size, _BILLOWS_A_PERIOD * billow_m),
        }
        if self._snapshots.layout.count == 1:
            self._hold(0, 0)
        self.profile = self._profile()

    def prepare(self, state: FrameState) -> MediumFrame:
        spec, video_s = self.spec, state.video_s
        self._hold(*self._snapshots.at(state))
        self._warn_if_run_out(state)
        drift, velocity = (0.0, 0.0), (0.0, 0.0)
        if spec.drift or spec.wind:
            drift = drift_m(self._scene, spec.wind, video_s)
            velocity = velocity_m_per_s(self._scene, spec.wind, video_s)
        *corner_m, base_m = spec.origin.at(video_s)
        west_m, south_m = (corner_m[axis] + drift[axis] - state.camera.position_m[axis] for axis in (0, 1))
        return MediumFrame(
            base_m,
            base_m + spec.size[2],
            spec.extinction.at(video_s) * self._peak,
            self._detail_m,
            {
                **self._inputs,
                "u_medium_per_m": np.reciprocal(spec.size, dtype=float),
                "u_medium_carving": spec.detail.at(video_s) * self.typical_density / self._peak,
            },
            drift_m=drift,
            anchor_m=drift,
            velocity_m_per_s=velocity,
            box_m=(west_m, south_m, west_m + spec.size[0], south_m + spec.size[1]),
        )

    def _profile(self) -> Profile:
        """A sequence's clouds are not known yet, and are taken to be as wide as its box is deep."""
        spec = self.spec
        side_m, (east_m, north_m, _) = max(spec.size[:2]), spec.origin.at(0)
        cloud_m = typical_width_m(self.densities, spec.size) if self._held else spec.size[2]
        return Profile(
            cloud_m=min(cloud_m, side_m),
            depth_m=spec.size[2],
            highest_m=max(z_m for *_, z_m in spec.origin.values) + spec.size[2],
            most_extinction_per_m=max(spec.extinction.values) * self.typical_density,
            box_m=(east_m + spec.size[0] / 2, north_m + spec.size[1] / 2, side_m),
        )

    def _hold(self, index: int, share: float) -> None:
        if self._held == (index, share):
            return
        if share:
            self._between = self._between or Between(self._gpu, self._snapshots)
            self.densities = self._between.densities(index, share)
        else:
            self.densities = self._snapshots.densities(index)
        self._peak = float(self.densities.max()) or 1.0
        means = block_means(self.densities)
        self.typical_density = float(np.square(means, dtype=float).sum() / max(means.sum(), 1e-30)) or 1.0
        self._volume.write((self.densities / self._peak).astype(self._volume.dtype, copy=False))
        self._summary.write(np.stack([means / self._peak, clear_blocks(means)], -1).astype("f2", order="C"))
        self._held = index, share
        if not self._is_judged and (means.any() or self._snapshots.layout.count == 1):  # a simulation starts empty
            self._is_judged = True
            self._warn_if_faint(index)

    def _warn_if_faint(self, index: int) -> None:
        spec, extinction = self.spec, max(self.spec.extinction.values)
        depth = extinction * float(self.densities.mean(0).max()) * spec.size[2]
        if extinction and depth < _LEAST_OPTICAL_DEPTH:
            units = "" if spec.units else ", give units such as kg/kg if it holds water content"
            logging.getLogger(__name__).warning(
                f"{self._snapshots.path(index)} is nearly transparent: its thickest column has an optical depth of "
                f"{depth:.2g}, where a cloud has 5 to 100. Its greatest value is {self.densities.max():.3g} and its "
                f"box is {spec.size[2]:.4g} m high. Raise extinction{units}, or give a larger size."
            )

    def _warn_if_run_out(self, state: FrameState) -> None:
        last = self._snapshots.layout.count - 1
        if last and self._snapshots.position(state) > last and not self._has_run_out:
            self._has_run_out, number = True, self._scene.output.first_frame + state.frame - 1
            logging.getLogger(__name__).warning(
                f"The sequence ends with {self._snapshots.path(last)}, before frame {number}; from there on the "
                "cloud keeps its shape. A longer interval or a lower time.speed makes it last."
            )


def _size(shape: tuple[int, ...]) -> tuple[int, int, int]:
    return shape[2], shape[1], shape[0]
