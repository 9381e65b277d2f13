"""The wedge of the map, seen from above, that holds all that the camera sees while its shutter is open."""

import math

import numpy as np
from numpy.typing import NDArray

from cloudrender.scene.model import Scene
from cloudrender.timeline.clock import state_at, world_seconds
from cloudrender.timeline.state import FrameState

_MARGIN_RAD = math.radians(2)
_INSTANTS = (-0.5, -0.25, 0.25, 0.5)  # in shutter times


def view_wedge(scene: Scene, state: FrameState, wind_m_per_s: float) -> NDArray[np.float64]:
    """`u_wedge` of light/in_view.glsl; all zeros if the camera sees all around."""
    if scene.camera.projection != "perspective":
        return np.zeros((2, 3))
    instants_s = [state.video_s + share * state.shutter_video_s for share in _INSTANTS if state.shutter_video_s > 0]
    cameras = [state.camera, *(state_at(scene, state.frame, at_s).camera for at_s in instants_s)]
    width, height = scene.output.size
    signs = np.array([(1, 1), (1, -1), (-1, 1), (-1, -1)]) * (1, height / width)
    corners = np.concatenate(
        [
            camera.forward + math.tan(math.radians(camera.fov_deg) / 2) * signs @ (camera.right, camera.up)
            for camera in cameras
        ]
    )
    ahead = math.atan2(state.camera.forward[1], state.camera.forward[0])
    turns = (np.arctan2(corners[:, 1], corners[:, 0]) - ahead + math.pi) % math.tau - math.pi
    if np.abs(turns).max() + _MARGIN_RAD >= math.pi / 2:
        return np.zeros((2, 3))
    moved_m = max(math.dist(camera.position_m, state.camera.position_m) for camera in cameras)
    moved_m += wind_m_per_s * max((abs(world_seconds(scene, at_s) - state.world_s) for at_s in instants_s), default=0)
    inward = ahead + np.array([turns.min() - _MARGIN_RAD + math.pi / 2, turns.max() + _MARGIN_RAD - math.pi / 2])
    return np.column_stack([np.cos(inward), np.sin(inward), np.full(2, moved_m)])
