"""From a frame's number to everything about its instant."""

from cloudrender.scene.instants import clip_instants
from cloudrender.scene.model import Scene
from cloudrender.scene.track import Track
from cloudrender.timeline.camera import camera_pose
from cloudrender.timeline.heavens import Heavens
from cloudrender.timeline.integrate import integral
from cloudrender.timeline.state import FrameState


def frame_state(scene: Scene, frame: int) -> FrameState:
    """Frames count from 1, and frame n shows video time (n - 1) / fps."""
    return state_at(scene, frame, (frame - 1) / scene.output.fps)


def state_at(scene: Scene, frame: int, video_s: float) -> FrameState:
    """The state at any video time, such as an instant while a frame's shutter is open."""
    world_s = world_seconds(scene, video_s)
    start, _ = clip_instants(scene.time, scene.location)
    heavens = Heavens(scene, start, 0 if scene.is_timeless else world_s)
    sun = heavens.sun(video_s)
    return FrameState(
        frame=frame,
        video_s=video_s,
        world_s=world_s,
        shutter_video_s=scene.camera.shutter.at(video_s),
        camera=camera_pose(scene, video_s),
        sun=sun,
        moon=heavens.moon(sun, video_s),
        equatorial_from_local=heavens.equatorial_from_local(),
    )


def world_speed(scene: Scene) -> Track[float]:
    """World seconds for each second of video, whether the scene gives `time.speed` or `time.end`."""
    start, end = clip_instants(scene.time, scene.location)
    if end and scene.frame_count > 1:
        speed = (end - start).total_seconds() * scene.output.fps / (scene.frame_count - 1)
        return Track((0.0,), (speed,), (None,))
    return scene.time.speed


def world_seconds(scene: Scene, video_s: float) -> float:
    """World seconds since the clip's start."""
    speed = world_speed(scene)
    return speed.values[0] * video_s if speed.is_constant else integral(speed.at, speed.times_s, video_s).real
