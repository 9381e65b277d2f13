"""Everything about one instant, as plain numbers."""

from dataclasses import dataclass

Vec3 = tuple[float, float, float]


@dataclass(frozen=True)
class CameraPose:
    position_m: Vec3
    right: Vec3
    up: Vec3
    forward: Vec3
    fov_deg: float


@dataclass(frozen=True)
class Body:
    """The sun or the moon."""

    direction: Vec3
    """Unit vector toward the body."""
    illuminance_lx: float
    """Normal to the beam, above the atmosphere. The moon's includes its phase."""
    angular_radius_rad: float


@dataclass(frozen=True)
class MoonBody(Body):
    lit_from: Vec3
    """Unit vector from the moon toward its light: the disc is lit where its surface normal faces this."""


@dataclass(frozen=True)
class FrameState:
    frame: int
    video_s: float
    """The time at which keyframed values are read."""
    world_s: float
    """World seconds since the clip's start."""
    shutter_video_s: float
    """How long the shutter is open, centred on `video_s`."""
    camera: CameraPose
    sun: Body
    moon: MoonBody | None
    equatorial_from_local: tuple[Vec3, Vec3, Vec3]
    """Rows of the rotation from (east, north, up) to the frame of the fixed stars, whose z is the celestial pole."""
