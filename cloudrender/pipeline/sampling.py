"""Where and when each sample of a frame is taken."""

import functools
import math
from dataclasses import dataclass, replace

import numpy as np

from cloudrender.passes.quality import LASTING, LASTING_GRAZED, Sampling, sampling
from cloudrender.passes.uniforms import Camera, Sample
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.genera import Heaped
from cloudrender.scene.sections.volumes import Medium
from cloudrender.timeline.clock import state_at, world_seconds
from cloudrender.timeline.state import CameraPose, FrameState

_SHIFT_BASES = (5, 2, 3, 7)
_FADES_FROM, _FADING = 0.92, 0.35
_LATER_RESTORING = 0.6  # samples after the first bring back the edges that its smoothing blurred
_WIDEST_REFLECTION_PX, _COARSEST_REFLECTION_PX, _REFLECTED_RAYS_A_BLUR = 2048, 6, 2
_GRAZING_SINE = math.sin(math.radians(3))
_GLANCE_SMOOTHING = (0.12, 0.0)
_GLANCE_SAMPLES = {"march": 2, "path": 64}


def halton(index: int, base: int) -> float:
    value, weight = 0.0, 1.0
    while index:
        index, digit = divmod(index, base)
        weight /= base
        value += digit * weight
    return value


def pixel_angle_rad(scene: Scene, camera: CameraPose) -> float:
    """At the picture's centre."""
    fov_rad = math.radians(camera.fov_deg)
    spans = {"perspective": 2 * math.tan(min(fov_rad, 3.1) / 2), "equirectangular": math.tau, "fisheye": fov_rad}
    return spans[scene.camera.projection] / scene.output.size[0]


def reflection_texel_px(scene: Scene, blur_rad: float) -> int:
    """The picture's pixels across one ray of the image that water mirrors with so much blur; the same all the clip."""
    times_s = scene.camera.fov.times_s if scene.camera.fov else (0,)
    widest_rad = max(pixel_angle_rad(scene, state_at(scene, 1, video_s).camera) for video_s in times_s)
    rough_px = min(int(blur_rad / (_REFLECTED_RAYS_A_BLUR * widest_rad)), _COARSEST_REFLECTION_PX)
    return max(2, rough_px, math.ceil(max(scene.output.size) / _WIDEST_REFLECTION_PX))


def camera_inputs(scene: Scene, state: FrameState, camera: CameraPose) -> Camera:
    """`camera` in the map positions of `state`."""
    east_m, north_m, _ = state.camera.position_m
    return {
        "u_camera_m": np.subtract(camera.position_m, (east_m, north_m, 0)),
        "u_camera_axes": (camera.right, camera.up, camera.forward),
        "u_fov_rad": math.radians(camera.fov_deg),
    }


@dataclass(frozen=True)
class Samples:
    everywhere: list[Sample]
    where_rough: list[Sample]
    roughness: float
    is_denoised: bool = False
    fading: float = 0.0
    """As a share of `roughness`: how much rougher a block must be for its further samples to count in full."""


def lasting_preset(scene: Scene, state: FrameState) -> Sampling | None:
    """For a frame from which many others are blended. Some of the time that this saves goes into less noise."""
    if scene.render.quality != "standard":
        return None
    has_sheet = not all(isinstance(layer, Heaped) for layer in scene.clouds)
    return LASTING_GRAZED if has_sheet and state.sun.direction[2] < _GRAZING_SINE else LASTING


def plan_samples(
    scene: Scene, state: FrameState, repeats: int = 1, first_index: int = 0, preset: Sampling | None = None
) -> Samples:
    """`repeats` multiplies the count; `first_index` picks another stretch of the random sequence."""
    chosen = sampling(scene, preset)
    counts = [chosen.samples * repeats, chosen.extra_samples]
    if state.shutter_video_s > 0:  # blur needs every instant in every pixel
        counts = [sum(counts), 0]
    everywhere = [_sample(scene, state, index, counts[0], first_index) for index in range(counts[0])]
    where_rough = [_sample(scene, state, index, counts[1], first_index + counts[0]) for index in range(counts[1])]
    everywhere[0]["u_view_is_new"] = True
    for sample in (*everywhere, *where_rough):
        is_later = not sample["u_view_is_new"]
        sample["u_smoothing"] = chosen.later_smoothing if is_later else chosen.smoothing
        sample["u_calming"] = chosen.calming
        sample["u_restoring"] = _LATER_RESTORING * is_later
    if first_index and counts[0] == 1:  # a history gathers places in the pixel from frame to frame
        everywhere[0]["u_jitter"] = [0.45 * (halton(first_index, base) - 0.5) for base in (2, 5)]
    # Each layer makes a sample dearer, and adds true detail that would pass for noise.
    roughness = chosen.roughness * max(len(scene.clouds), 1) ** 0.8
    if not any(isinstance(layer, Medium) for layer in scene.clouds):  # stylised pictures stay as they were released
        return Samples(everywhere, where_rough, roughness, scene.render.denoise)
    return Samples(everywhere, where_rough, _FADES_FROM * roughness, scene.render.denoise, _FADING)


def glance_samples(scene: Scene, state: FrameState) -> Samples:
    """The same few at every quality, with the shutter open for no time."""
    count = _GLANCE_SAMPLES[scene.render.integrator]
    everywhere = [_sample(scene, replace(state, shutter_video_s=0), index, count, 0) for index in range(count)]
    everywhere[0]["u_view_is_new"] = True
    return Samples(everywhere, [], 0)


def _sample(scene: Scene, state: FrameState, index: int, count: int, first_index: int) -> Sample:
    """Places and instants are centred as a set, so that few samples do not shift things."""
    inputs: Sample = {
        "u_jitter": [(halton(index, base) - _halton_mean(count, base) + 0.5) % 1 - 0.5 for base in (2, 3)],
        "u_sample_index": first_index + index,
        "u_sample_shift": [(first_index + index) * math.sqrt(base) % 1 for base in _SHIFT_BASES],
        "u_shutter_offset_s": 0.0,
        "u_smoothing": _GLANCE_SMOOTHING,
        "u_calming": 0.0,
        "u_restoring": 0.0,
        "u_view_is_new": state.shutter_video_s > 0,
    }
    if state.shutter_video_s > 0:
        video_s = state.video_s + ((index * _stride(count) % count + 0.5) / count - 0.5) * state.shutter_video_s
        inputs["u_shutter_offset_s"] = world_seconds(scene, video_s) - state.world_s
        return {**inputs, **camera_inputs(scene, state, state_at(scene, state.frame, video_s).camera)}
    return inputs


@functools.cache
def _halton_mean(count: int, base: int) -> float:
    return sum(halton(index, base) for index in range(count)) / count


def _stride(count: int) -> int:
    """Visits every instant once, in an order unrelated to the places in the pixel."""
    return next(n for n in range(round(count * 0.618), count + 2) if math.gcd(n, count) == 1)
