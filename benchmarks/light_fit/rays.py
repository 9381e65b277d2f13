"""Sends the same rays through a scene by the march, which notes what the closure is given, and by the path tracer."""

import functools
from collections.abc import Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.passes.march import March
from cloudrender.passes.media.medium import FADE_M
from cloudrender.passes.path.tracer import PathTracer
from cloudrender.passes.targets import LayerTarget
from cloudrender.pipeline.film import Film
from cloudrender.pipeline.sampling import plan_samples
from cloudrender.pipeline.world import World
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state

RAYS = (48, 30)
POINTS, CLUES, PARTS = 4, 40, 6
MARCHES = 2
"""Of each ray. The fit sees their mean, whose noise would otherwise pass for an error and be dimmed away."""
_NOTE_FLOATS = CLUES + 4 * PARTS
_NEAR_SUN_COSINE = 0.995
_EXACT_BOUNCES = {False: 7, True: 14}  # for droplets, and for lobes that keep their direction longer

Rays = dict[str, NDArray[Any]]


class _Notes:
    """Stands in for a layer's march. The rays are far apart, so no scout can vouch for its neighbours."""

    def __init__(self, gpu: Gpu, march: March) -> None:
        self._gpu, self._march, self.stand_in = gpu, march, 0.0
        self.buffer = gpu.buffer(np.zeros((MARCHES, *RAYS, POINTS, _NOTE_FLOATS), np.float32))
        self._scouted = gpu.texture(RAYS, 4, "f4", np.tile([0, 1e9, 0, 0], RAYS[0] * RAYS[1]))

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        first_quad = inputs["u_sample_index"] * self.buffer.size // MARCHES // 16
        own = {"Notes": self.buffer, "u_notes": (RAYS[0], first_quad), "u_stand_in": self.stand_in}
        inputs = {**inputs, **self._march.medium_inputs, **own, "u_scouted": self._scouted}
        self._gpu.draw(Path(__file__).with_name("notes.frag"), target.textures, inputs, self._march.defines)


def views(mapping: dict[str, Any], path_samples: int, truths: list[Path]) -> Iterator[Rays]:
    """For each frame, the rays that meet cloud. Its traced picture is kept in its file of `truths`.

    `clues` and `parts` are by ray, march and point; the parts are weighted, so that they add up to the cloud's share
    of the pixel. `wanted` is what they should add up to. All light is in units of the brightness nearby.
    """
    scene, gpu = scene_from_mapping(mapping), Gpu()
    try:
        world = World(gpu, scene, RAYS, RAYS)
        film = Film(gpu, world, RAYS, 0, transparent=False, extras=False)
        assert isinstance(world.layers[0], March)
        notes = _Notes(gpu, world.layers[0])
        # The tracer lights only flat ground itself, so with this both see the same ground behind thin cloud.
        bounces = _EXACT_BOUNCES["phase" in mapping["clouds"][0]]
        traced = {**mapping, "ground": "water", "render": {**mapping["render"], "exact_bounces": bounces}}
        tracer = functools.cache(lambda: PathTracer(gpu, scene_from_mapping(traced), world.media))
        many = scene.model_copy(update={"render": scene.render.model_copy(update={"samples": path_samples})})
        for frame in range(1, scene.frame_count + 1):
            state = frame_state(scene, frame)
            inputs, media = world.prepare(state)
            view = {"u_mirrored": False, "u_shows_bodies": False, "u_tile_origin_px": (0, 0)}
            inputs = {**inputs, **view, "u_texel_px": scene.output.size[0] / RAYS[0]}
            samples = plan_samples(many, state)
            centred = [{**sample, "u_jitter": (0, 0)} for sample in samples.everywhere]

            def picture(layer: Any, chosen: list[Any], state=state, inputs=inputs, samples=samples) -> NDArray[Any]:
                world.layers[0] = layer
                return gpu.read(film.expose(state, inputs, replace(samples, everywhere=chosen))[0])[..., :3]

            notes.buffer.clear()
            behind, passed = [], []
            for sample in centred[:MARCHES]:
                notes.stand_in = 0
                behind.append(picture(notes, [sample]))
                notes.stand_in = 1
                passed.append(picture(notes, [sample]) - behind[-1])
            noted = np.frombuffer(notes.buffer.read(), np.float32).reshape(MARCHES, *RAYS[::-1], POINTS, -1)
            if not truths[frame - 1].exists():
                tracer().prepare(state, media, {**inputs, "u_fades_m": [FADE_M]})
                np.save(truths[frame - 1], picture(tracer(), centred))
            yield _kept(np.nan_to_num(noted), np.array(behind), np.array(passed), np.load(truths[frame - 1]))
    finally:
        gpu.release()


def _kept(noted: NDArray[Any], behind: NDArray[Any], passed: NDArray[Any], traced: NDArray[Any]) -> Rays:
    quads = noted[..., CLUES:].reshape(*noted.shape[:-1], PARTS, 4)
    shares, turbidity = quads[..., 0, 3], quads[..., 1, 3]
    parts = quads[..., :3] * shares[..., None, None] * passed[:, :, :, None, None]
    brightness = traced @ LUMINANCE_WEIGHTS
    is_kept = (shares.sum(-1).mean(0) > 0.02) & (noted[0, :, :, 0, 0] < _NEAR_SUN_COSINE)
    brightness = np.minimum(brightness, np.percentile(brightness, 98))
    # A ray's own noise is left out of its unit: lucky rays would count for less, and the fit come out too dark.
    sums, counts = (
        np.lib.stride_tricks.sliding_window_view(np.pad(values, 4), (9, 9)).sum((2, 3)) - values
        for values in (brightness, np.ones_like(brightness))
    )
    nearby = sums / counts
    unit = 0.6 * nearby + 0.4 * (nearby[is_kept].mean() if is_kept.any() else 1) + 1e-12

    def by_ray(values: NDArray[Any]) -> NDArray[Any]:
        return np.moveaxis(values, 0, 2)[is_kept].clip(-6e4, 6e4).astype(np.float16)

    return {
        "clues": by_ray(noted[..., :CLUES]),
        "turbidity": by_ray(turbidity),
        "parts": by_ray(parts / unit[..., None, None, None]),
        "wanted": by_ray((traced - behind) / unit[..., None]),
        "traced": (traced / unit[..., None])[is_kept].astype(np.float32),
        "unit": unit[is_kept],
        "place": np.argwhere(is_kept),
    }
