"""Where and when each sample of a frame is taken."""

import math

import numpy as np

from cloudrender.gl.program import Inputs
from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import state_at, world_seconds
from cloudrender.timeline.state import CameraPose, FrameState

_SHIFT_BASES = (5, 2, 3, 7)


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


def camera_inputs(scene: Scene, state: FrameState, camera: CameraPose) -> Inputs:
    """`camera` in the map positions of `state`."""
    east_m, north_m, _ = state.camera.position_m
    return {
        "u_camera_m": np.subtract(camera.position_m, (east_m, north_m, 0)),
        "u_camera_axes": (camera.right, camera.up, camera.forward),
        "u_fov_rad": math.radians(camera.fov_deg),
    }


def sample_inputs(scene: Scene, state: FrameState, index: int, count: int) -> Inputs:
    """Sample `index` of `count`. Places and instants are centred as a set, so that few samples do not shift things."""
    first = min(count, 64)
    jitter = [(halton(index, b) - sum(halton(i, b) for i in range(first)) / first + 0.5) % 1 - 0.5 for b in (2, 3)]
    inputs = {
        "u_jitter": jitter,
        "u_sample_index": index,
        "u_sample_shift": [index * math.sqrt(base) % 1 for base in _SHIFT_BASES],
        "u_shutter_offset_s": 0.0,
    }
    if state.shutter_video_s > 0:
        video_s = state.video_s + ((index * _stride(count) % count + 0.5) / count - 0.5) * state.shutter_video_s
        inputs["u_shutter_offset_s"] = world_seconds(scene, video_s) - state.world_s
        inputs.update(camera_inputs(scene, state, state_at(scene, state.frame, video_s).camera))
    return inputs


def _stride(count: int) -> int:
    """Visits every instant once, in an order that spreads the early ones over the whole shutter."""
    return next(n for n in range(round(count * 0.618), count + 2) if math.gcd(n, count) == 1)
