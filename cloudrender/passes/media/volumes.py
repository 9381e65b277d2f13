"""The media of `slab` and `grid` layers."""

import numpy as np

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.source import Defines
from cloudrender.passes.media.densities import block_means, clear_blocks, read_densities
from cloudrender.passes.media.medium import REACH_M, Medium, MediumFrame
from cloudrender.passes.noise import noise_volume
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.volumes import Grid, Slab
from cloudrender.timeline.state import FrameState

_MOST_FLOAT32_CELLS = 256**3  # float32 is the faster to read, float16 half the size
_BILLOWS_A_PERIOD = 8


def volume_media(gpu: Gpu, scene: Scene, cloud_index: int) -> list[Medium]:
    """The media of an entry of `scene.clouds`; none if it is of another kind."""
    spec = scene.clouds[cloud_index]
    if isinstance(spec, Slab):
        return [SlabMedium(spec)]
    return [GridMedium(gpu, spec)] if isinstance(spec, Grid) else []


class SlabMedium:
    def __init__(self, spec: Slab) -> None:
        self.spec = spec
        self.defines: Defines = {"MEDIUM_SHADER": "media/slab.glsl"}
        self.feature_m = REACH_M
        self.depth_m = max(spec.top.at(at_s) - spec.base.at(at_s) for at_s in (*spec.base.times_s, *spec.top.times_s))

    def prepare(self, state: FrameState) -> MediumFrame:
        base_m, top_m = self.spec.base.at(state.video_s), self.spec.top.at(state.video_s)
        top_m = max(top_m, base_m + 0.01)  # keyframes with different easings may cross between the keys
        return MediumFrame(base_m, top_m, self.spec.extinction.at(state.video_s), (top_m - base_m) / 16, {})


class GridMedium:
    def __init__(self, gpu: Gpu, spec: Grid) -> None:
        self.spec = spec
        self.densities = read_densities(spec.file)
        self.feature_m, self.depth_m = max(spec.size[:2]), spec.size[2]
        self._peak = float(self.densities.max()) or 1.0
        means = block_means(self.densities)
        self.typical_density = float(np.square(means, dtype=float).sum() / max(means.sum(), 1e-30)) or 1.0
        """The density at which the mean droplet lies."""

        has_detail = any(spec.detail.values)
        self.defines: Defines = {"MEDIUM_SHADER": "media/grid.glsl", "MEDIUM_DETAIL": has_detail}
        cell_m = np.divide(spec.size, self.densities.shape[::-1])
        billow_m = spec.detail_size or 4 * float(cell_m.max())
        self._detail_m = float(min(cell_m.min(), billow_m / 12) if has_detail else cell_m.min())
        self._detail_m = max(self._detail_m, max(spec.size) / 1024)  # bounds the steps through a very flat grid
        summary = np.stack([means / self._peak, clear_blocks(means)], -1)
        dtype = "f4" if self.densities.size <= _MOST_FLOAT32_CELLS else "f2"
        self._inputs = {
            "u_medium_densities": gpu.volume(_size(self.densities.shape), 1, dtype, self.densities / self._peak),
            "u_medium_summary": gpu.volume(_size(means.shape), 2, "f2", summary),
            "u_medium_block_m": np.divide(spec.size, means.shape[::-1]).min(),
            **({"u_noise": noise_volume(gpu)} if has_detail else {}),
            "u_medium_noise_periods": np.divide(spec.size, _BILLOWS_A_PERIOD * billow_m),
        }

    def prepare(self, state: FrameState) -> MediumFrame:
        spec, video_s = self.spec, state.video_s
        east_m, north_m, base_m = spec.origin.at(video_s)
        west_m, south_m = east_m - state.camera.position_m[0], north_m - state.camera.position_m[1]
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
            box_m=(west_m, south_m, west_m + spec.size[0], south_m + spec.size[1]),
        )


def _size(shape: tuple[int, ...]) -> tuple[int, int, int]:
    return shape[2], shape[1], shape[0]
