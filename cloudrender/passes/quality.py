"""What `draft`, `standard` and `final` mean for sampling. They change a picture's noise, not its clouds."""

import math
from dataclasses import dataclass, replace

from cloudrender.scene.model import Scene


@dataclass(frozen=True)
class Sampling:
    samples: int
    """That every pixel gets."""
    extra_samples: int
    """That pixels get only where the picture is still rough."""
    roughness: float
    """How rough that is, in display values from 0 to 1."""
    path_samples: int
    step_scale: float
    """Of the steps through stylised layers."""
    march_stride: int = 1
    """Pixels across one of the march's."""
    smoothing: tuple[float, float] = (0.2, 0.04)
    """Of the march's noise: a neighbouring pixel's weight in the cloud's colour, and in its opacity."""
    calming: float = 0.0
    """Of the grain that is then left; see march/calm.frag."""

    @property
    def later_smoothing(self) -> tuple[float, float]:
        """Samples after the first bring back what its smoothing blurred, unless their calming does."""
        return self.smoothing if self.calming else (min(self.smoothing[0], 0.2), min(self.smoothing[1], 0.08))


PRESETS = {
    "draft": Sampling(samples=1, extra_samples=0, roughness=0, path_samples=16, step_scale=1.4),
    "standard": Sampling(samples=1, extra_samples=2, roughness=0.008, path_samples=128, step_scale=1),
    "final": Sampling(samples=8, extra_samples=12, roughness=0.0025, path_samples=1024, step_scale=0.7),
}
LASTING = replace(PRESETS["standard"], roughness=0.003)
"""For a `standard` frame from which many others are blended."""
LASTING_GRAZED = replace(LASTING, samples=8, extra_samples=0)
"""The same, where a low sun lights only the skin of a sheet. Its sparks are too many to be filtered."""
_DRAFT_RAYS = 480 * 270
_CALMING = 0.8
_SMOOTHED_SAMPLES = 4  # with more, little noise is left to smooth


def sampling(scene: Scene, preset: Sampling | None = None) -> Sampling:
    """`render.samples` gives every pixel that many samples, and no more. `preset` replaces that of the quality."""
    chosen, samples = preset or PRESETS[scene.render.quality], scene.render.samples
    if scene.render.integrator == "path":
        samples = samples or chosen.path_samples
    if samples is not None:
        chosen = replace(chosen, samples=samples, extra_samples=0)
    if chosen.samples <= _SMOOTHED_SAMPLES:
        chosen = replace(chosen, smoothing=(0.7, 0.28), calming=_CALMING)
        if scene.render.reprojection > 1:
            chosen = replace(chosen, smoothing=(0.25, 0.1), calming=0)
    elif (fewer := PRESETS["final"].samples / chosen.samples) < 1:
        chosen = replace(chosen, smoothing=(chosen.smoothing[0] * fewer**2, chosen.smoothing[1] * fewer**2))
    if scene.render.quality == "draft":
        stride = math.ceil(math.sqrt(math.prod(scene.output.size) / _DRAFT_RAYS))
        chosen = replace(chosen, march_stride=min(stride, 4))
    return chosen


def sample_count(scene: Scene) -> int:
    """The most samples that a pixel gets."""
    chosen = sampling(scene)
    return chosen.samples + chosen.extra_samples
