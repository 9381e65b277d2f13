"""What `draft`, `standard` and `final` mean for sampling. They change a picture's noise, not its clouds."""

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
    march_stride: int
    """Pixels across one of the march's."""
    smoothing: float
    """Of the march's noise: a neighbouring pixel's weight."""
    step_scale: float
    """Of the steps through stylised layers."""


PRESETS = {
    "draft": Sampling(1, 0, 0, 16, march_stride=2, smoothing=0, step_scale=1.4),
    "standard": Sampling(1, 2, 0.0065, 128, march_stride=1, smoothing=0.7, step_scale=1),
    "final": Sampling(8, 8, 0.004, 1024, march_stride=1, smoothing=0, step_scale=0.7),
}
_SMOOTHED_SAMPLES = 4  # with more, the noise is gone without smoothing


def sampling(scene: Scene) -> Sampling:
    """`render.samples` gives every pixel that many samples, and no more."""
    preset, samples = PRESETS[scene.render.quality], scene.render.samples
    if scene.render.integrator == "path":
        samples = samples or preset.path_samples
    if samples is None:
        return preset
    smoothing = preset.smoothing if samples <= _SMOOTHED_SAMPLES else 0
    return replace(preset, samples=samples, extra_samples=0, smoothing=smoothing)


def sample_count(scene: Scene) -> int:
    """The most samples that a pixel gets."""
    chosen = sampling(scene)
    return chosen.samples + chosen.extra_samples
