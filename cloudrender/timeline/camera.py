"""The camera's pose at an instant."""

from math import atan, cos, degrees, hypot, radians, sin, tan

from cloudrender.scene.model import Scene
from cloudrender.scene.sections.camera import Camera, Orbit
from cloudrender.timeline.state import CameraPose, Vec3
from cloudrender.timeline.turning import lag_of_slowed_turn_deg
from cloudrender.timeline.vectors import bearing_deg, combine, direction

_DEFAULT_PITCH_DEG = {"perspective": 15.0, "equirectangular": 0.0, "fisheye": 90.0}
_DEFAULT_FOV_DEG = {"perspective": 70.0, "equirectangular": 360.0, "fisheye": 180.0}
_STEEP_DEG = (45, 75)  # from where a view may leave the upright, to where it may do so freely


def camera_pose(scene: Scene, video_s: float) -> CameraPose:
    camera = scene.camera
    position = _position(scene, video_s)
    keyed_fov = None if camera.projection == "equirectangular" else camera.fov
    fov_deg = keyed_fov.at(video_s) if keyed_fov else _DEFAULT_FOV_DEG[camera.projection]
    heading, pitch = _aim_deg(camera, position, _default_pitch_deg(scene, fov_deg), video_s)
    right, up = direction(heading + 90, 0), direction(heading, pitch + 90)
    roll = radians(camera.roll.at(video_s) + _overhead_roll_deg(scene, pitch, video_s))
    return CameraPose(
        position_m=position,
        right=combine(cos(roll), right, -sin(roll), up),
        up=combine(sin(roll), right, cos(roll), up),
        forward=direction(heading, pitch),
        fov_deg=fov_deg,
    )


def _position(scene: Scene, video_s: float) -> Vec3:
    camera = scene.camera
    return _on_orbit(camera.orbit, scene.output.length_s, video_s) if camera.orbit else camera.position.at(video_s)


def _overhead_roll_deg(scene: Scene, pitch_deg: float, video_s: float) -> float:
    """Passing over or under its target, an upright camera spins half a turn at once. This roll spreads the turn out."""
    camera = scene.camera
    steepness = min((abs(pitch_deg) - _STEEP_DEG[0]) / (_STEEP_DEG[1] - _STEEP_DEG[0]), 1)
    if steepness <= 0 or camera.heading or camera.pitch or not (camera.look_at or camera.orbit):
        return 0.0
    lag_deg = lag_of_slowed_turn_deg(lambda at_s: _aim_deg(camera, _position(scene, at_s), 0, at_s), video_s)
    return lag_deg * steepness * (1 if pitch_deg < 0 else -1)


def _on_orbit(orbit: Orbit, clip_s: float, video_s: float) -> Vec3:
    turns = video_s / (orbit.period or clip_s) * (1 if orbit.direction == "clockwise" else -1)
    outward = direction(orbit.azimuth + 360 * turns, 0)
    east, north, up = combine(1, orbit.center.at(video_s), orbit.radius.at(video_s), outward)
    return (east, north, up + orbit.height.at(video_s))


def _default_pitch_deg(scene: Scene, fov_deg: float) -> float:
    """Behind a plate, the pitch that puts the sky's horizon on the plate's."""
    if scene.plate is None or scene.plate.horizon is None or scene.camera.projection != "perspective":
        return _DEFAULT_PITCH_DEG[scene.camera.projection]
    width, height = scene.output.size
    return degrees(atan((2 * scene.plate.horizon - 1) * height / width * tan(radians(fov_deg) / 2)))


def _aim_deg(camera: Camera, position: Vec3, default_pitch_deg: float, video_s: float) -> tuple[float, float]:
    heading, pitch = 0.0, default_pitch_deg
    if target := camera.look_at or (camera.orbit.center if camera.orbit else None):
        offset = combine(1, target.at(video_s), -1, position)
        heading, pitch = bearing_deg(offset)
        if hypot(offset[0], offset[1]) < 1e-9:  # straight up or down has no heading of its own
            heading = 0.0
    return (
        camera.heading.at(video_s) if camera.heading else heading,
        camera.pitch.at(video_s) if camera.pitch else pitch,
    )
