"""What `draft`, `standard` and `final` mean for the march."""

from dataclasses import dataclass

from cloudrender.scene.model import Scene


@dataclass(frozen=True)
class Quality:
    samples: int
    path_samples: int
    step_scale: float
    shaded_points: int
    """On each ray, 1 to 4."""
    envelope_cells: int
    """Along each side of a level of the clouds' envelope."""


PRESETS = {
    "draft": Quality(samples=1, path_samples=16, step_scale=1.6, shaded_points=2, envelope_cells=128),
    "standard": Quality(samples=3, path_samples=128, step_scale=1.0, shaded_points=2, envelope_cells=192),
    "final": Quality(samples=16, path_samples=1024, step_scale=0.7, shaded_points=3, envelope_cells=384),
}


def sample_count(scene: Scene) -> int:
    preset = PRESETS[scene.render.quality]
    return scene.render.samples or (preset.path_samples if scene.render.integrator == "path" else preset.samples)
