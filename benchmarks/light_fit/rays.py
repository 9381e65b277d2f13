"""Sends the same rays through a scene by the march, which notes what the closure is given, and by the path tracer."""

import functools
from collections.abc import Callable, Iterator
from dataclasses import replace
from pathlib import Path
from typing import Any

import numpy as np
from numpy.typing import NDArray
from scipy import ndimage

from cloudrender.gl.gpu import Gpu
from cloudrender.gl.program import Inputs
from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.passes.march import CLEARING_TEXTURES, March
from cloudrender.passes.media.medium import FADE_M
from cloudrender.passes.path.tracer import PathTracer
from cloudrender.passes.targets import Layer, LayerTarget
from cloudrender.pipeline.film import Film
from cloudrender.pipeline.sampling import Samples, plan_samples
from cloudrender.pipeline.world import World
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState

RAYS, BLOCK = (48, 32), 4
POINTS, CLUES, PARTS = 4, 72, 9
MARCHES = 2
"""Of each ray. The fit sees their mean, whose noise would otherwise pass for an error and be dimmed away."""
_NEAR_SUN_COSINE = 0.995
_LEAST_OPACITY, _LEAST_SHARE = 0.03, 1e-3
_NEARBY_RAYS = 9
_UNCLOSED_PARTS = [0, 2, 3]
_VIEW = {"u_mirrored": False, "u_shows_bodies": False, "u_tile_origin_px": (0, 0)}
_EXACT_BOUNCES = {False: 20, True: 30}  # for droplets, and for lobes that keep their direction longer

Array = NDArray[Any]
Rays = dict[str, Array]
"""By point: `clues`, `turbidity`, and `parts`, weighted so that a ray's points add up to its clouds' light.
By ray, block after block: `points` (their count), `wanted` (what they should add up to), `traced` (the whole pixel),
`unit` (the colour nearby, in which all light is given) and `place`. By block: `rays` (their count)."""


class _Notes:
    """Stands in for a layer's march. The rays are far apart, so no scout can vouch for its neighbours."""

    def __init__(self, gpu: Gpu, march: Layer) -> None:
        assert isinstance(march, March)
        self._gpu, self._march = gpu, march
        self._buffer = gpu.buffer(np.zeros((*RAYS, POINTS, CLUES + 4 * PARTS), np.float32))
        self._scouted = [gpu.texture(RAYS, 4, "f4", np.zeros((*RAYS, 4)))] * CLEARING_TEXTURES
        self.glow: float | None = None
        """If set, the last march stays, and sends this light."""

    def trace(self, target: LayerTarget, inputs: Inputs) -> None:
        if self.glow is None:
            self._buffer.clear()
            own = {"Notes": self._buffer, "u_row_rays": RAYS[0], "u_scouted": self._scouted}
            inputs = {**inputs, **self._march.medium_inputs, **own}
            self._gpu.draw(Path(__file__).with_name("notes.frag"), target.textures, inputs, self._march.defines)
        else:
            light = self._gpu.read(target.light)
            light[..., :3] = self.glow
            target.light.write(light)

    def read(self) -> Array:
        return np.nan_to_num(np.frombuffer(self._buffer.read(), np.float32).reshape(*RAYS[::-1], POINTS, -1))


def views(mapping: dict[str, Any], path_samples: int, truths: list[Path], is_even: bool = False) -> Iterator[Rays]:
    """For each frame, the rays that meet cloud. Its true picture is kept in its file of `truths`."""
    scene, gpu = scene_from_mapping(mapping), Gpu()
    try:
        world = World(gpu, scene, RAYS, RAYS)
        world.spreads_m = []  # the rays are too far apart for light to spread between them
        notes = [_Notes(gpu, march) for march in world.layers]
        # The tracer lights only flat ground itself, so with this both see the same ground behind thin cloud.
        bounces = _EXACT_BOUNCES["phase" in mapping["clouds"][0]]
        traced = {**mapping, "ground": "water", "render": {**mapping["render"], "exact_bounces": bounces}}
        tracer = functools.cache(lambda: PathTracer(gpu, scene_from_mapping(traced), world.media))
        film = functools.cache(lambda _layer_count: Film(gpu, world, RAYS, 0, transparent=False, extras=False))
        exact = _exact_pictures(gpu, mapping) if is_even else None
        many = scene.model_copy(update={"render": scene.render.model_copy(update={"samples": path_samples})})
        for frame, truth in enumerate(truths, 1):
            state = frame_state(scene, frame)
            inputs, media = world.prepare(state)
            inputs = {**inputs, **_VIEW, "u_texel_px": scene.output.size[0] / RAYS[0]}
            samples = plan_samples(many, state)
            centred = [{**sample, "u_jitter": (0, 0)} for sample in samples.everywhere]

            def picture(layers: list[Any], chosen: list[Any], state=state, inputs=inputs, samples=samples) -> Array:
                world.layers = layers
                return gpu.read(film(len(layers)).expose(state, inputs, replace(samples, everywhere=chosen))[0])[
                    ..., :3
                ]

            noted, behind, passed = zip(
                *(_note(notes, functools.partial(picture, notes, [sample])) for sample in centred[:MARCHES]),
                strict=True,
            )
            if not truth.exists() and exact:
                np.save(truth, exact(state, centred) * inputs["u_light_scale"])
            if not truth.exists():
                tracer().prepare(state, media, {**inputs, "u_fades_m": [FADE_M] * len(media)})
                np.save(truth, picture([tracer()], centred))
            yield _kept(np.concatenate(noted, 2), np.concatenate(passed, 2), np.mean(behind, 0), np.load(truth))
    finally:
        gpu.release()


def _exact_pictures(gpu: Gpu, mapping: dict[str, Any]) -> Callable[[FrameState, list[Any]], Array]:
    """A wide, even grid is a slab, whose light is solved exactly and without noise."""
    grid = mapping["clouds"][0]
    slab = {"type": "slab", "base": grid["origin"][2], "top": grid["origin"][2] + grid["size"][2]}
    slab |= {key: grid[key] for key in ("extinction", "phase", "albedo")}
    scene = scene_from_mapping({**mapping, "clouds": [slab]})
    world = World(gpu, scene, RAYS, RAYS)
    film = Film(gpu, world, RAYS, 0, transparent=False, extras=False)

    def picture(state: FrameState, samples: list[Any]) -> Array:
        inputs = {**world.prepare(state)[0], **_VIEW, "u_texel_px": scene.output.size[0] / RAYS[0]}
        light = film.expose(state, inputs, Samples(samples, [], 0))[0]
        return gpu.read(light)[..., :3] / inputs["u_light_scale"]

    return picture


def _note(notes: list[_Notes], picture: Any) -> tuple[Array, Array, Array]:
    """One march: the notes of all layers' points, the picture without their light, and how much of it would arrive."""
    for layer in notes:
        layer.glow = None
    behind = picture()
    noted = np.stack([layer.read() for layer in notes], 2)
    passed = []
    for lit in notes:
        for layer in notes:
            layer.glow = 1e3 * (layer is lit)
        passed.append((picture() - behind) / 1e3)
    # That was the mean over a layer's points, of which other layers hide the farther ones more.
    shares, distances_m = noted[..., CLUES + 3], noted[..., CLUES + 15]
    is_before = distances_m[:, :, None, None] < distances_m[..., None, None]
    hidden = (shares[:, :, None, None] * is_before).sum(-1) * (1 - np.eye(len(notes)))[:, None]
    seen = (1 - hidden).clip(0).prod(-1)
    seen *= shares.sum(-1, keepdims=True) / ((shares * seen).sum(-1, keepdims=True) + 1e-9)
    by_point = np.stack(passed, 2)[:, :, :, None] * seen[..., None]
    return noted.reshape(*RAYS[::-1], -1, noted.shape[-1]), behind, by_point.reshape(*RAYS[::-1], -1, 3)


def _kept(noted: Array, passed: Array, behind: Array, traced: Array) -> Rays:
    quads = noted[..., CLUES:].reshape(*noted.shape[:-1], PARTS, 4)
    weights = (quads[..., 0, 3] * quads[..., 2, 3])[..., None] * passed / MARCHES
    is_seen = weights.max(-1) > _LEAST_SHARE * weights.max(-1).sum(-1, keepdims=True)
    is_cloud = (quads[..., 0, 3].sum(-1) > MARCHES * _LEAST_OPACITY) & is_seen.any(-1)
    is_kept = is_cloud & (noted[..., 0].max(-1) < _NEAR_SUN_COSINE)
    unit = unit_of(behind + (quads[..., _UNCLOSED_PARTS, :3].sum(-2) * weights).sum(2), is_kept)

    places = np.argwhere(is_kept)
    blocks = places // BLOCK @ (RAYS[0], 1)
    places = places[np.argsort(blocks, kind="stable")]
    rays = tuple(places.T)
    parts = quads[..., :3] * (weights / unit[:, :, None])[..., None, :]

    def by_point(values: Array) -> Array:
        return values[rays][is_seen[rays]].clip(-6e4, 6e4).astype(np.float16)

    return {
        "clues": by_point(noted[..., :CLUES]),
        "turbidity": by_point(quads[..., 1, 3]),
        "parts": by_point(parts),
        "points": is_seen[rays].sum(-1),
        "wanted": ((traced - behind) / unit)[rays],
        "traced": (traced / unit)[rays],
        "unit": unit[rays],
        "place": places,
        "rays": np.unique(blocks, return_counts=True)[1],
    }


def unit_of(unclosed: Array, is_kept: Array) -> Array:
    """From the march without its closure. Were it from the tracer, bright rays would count for less."""
    sums, counts = (
        ndimage.uniform_filter(values, (_NEARBY_RAYS, _NEARBY_RAYS, 1))
        for values in (unclosed * is_kept[..., None], 1.0 * is_kept[..., None])
    )
    unit = 0.5 * sums / (counts + 1e-9) + 0.5 * (unclosed[is_kept].mean(0) if is_kept.any() else 1)
    return np.maximum(unit, 0.3 * np.abs(unit @ LUMINANCE_WEIGHTS)[..., None] + 1e-12).astype(np.float32)
