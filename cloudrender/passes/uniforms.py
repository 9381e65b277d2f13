"""The groups of uniforms that one pass hands on to others. A pass's own uniforms stay in its file."""

from collections.abc import Sequence
from typing import NotRequired, TypedDict

import moderngl
import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.source import Defines

Vector = Sequence[float] | NDArray[np.floating]


class Camera(TypedDict):
    """Read by view/camera.glsl."""

    u_camera_m: Vector
    u_camera_axes: Sequence[Vector]
    u_fov_rad: float


class Exposure(TypedDict):
    u_light_scale: float
    """Takes cd/m² to working units, in which the scene is near 1."""
    u_exposure_gain: float
    """Exposes those."""


class Floor(TypedDict):
    """The ground as the air and the clouds see it: level, and of one colour."""

    u_ground_albedo: Vector
    u_ground_floor_m: float


class Setting(Camera, Exposure, Floor):
    """What is known of a frame before any pass has run."""

    defines: Defines
    """The scene's features. They travel with the uniforms, so that every shader which reads these gets them."""
    u_blue_noise: moderngl.Texture
    u_picture_size_px: tuple[int, int]
    u_pixel_angle_rad: float
    u_step_scale: float
    u_mirror_altitude_m: float


class KeyLight(TypedDict):
    """The sun or the moon, whichever casts the shadows. Each kind of sky adds what its air/key_light.glsl reads."""

    u_key_direction: Vector
    u_key_illuminance: Vector
    u_key_weight: float
    """Falls to 0 where the sun gives way to the moon."""


class Shade(TypedDict):
    """Read by light/shade.glsl, with the structs that lay out these volumes. Layers are listed from the lowest."""

    u_layer_count: int
    u_altitudes_m: list[tuple[float, float]]
    u_shadows: list[moderngl.Texture3D]
    u_downwelling: moderngl.Texture3D
    u_upwelling: moderngl.Texture3D


class HazeLayout(TypedDict):
    """Read by air/haze_grid.glsl."""

    u_haze_altitude_m: float
    u_haze_horizon_rad: float
    u_haze_heading: Vector
    u_haze_column_warp: Vector
    u_haze_row_warps: Sequence[Vector]
    u_haze_rows_below: int
    u_haze_size: tuple[int, int, int]


class Haze(HazeLayout):
    """Read by air/air.glsl."""

    u_haze_table: moderngl.Texture3D
    u_sky_bodies: moderngl.Texture


class Sample(TypedDict):
    """Where and when one sample of a frame is taken."""

    u_jitter: Vector
    u_sample_index: int
    u_sample_shift: Vector
    u_shutter_offset_s: float
    u_smoothing: tuple[float, float]
    u_calming: float
    u_restoring: float
    u_view_is_new: bool
    """Whether the scouts must look again."""
    u_camera_m: NotRequired[Vector]
    u_camera_axes: NotRequired[Sequence[Vector]]
    u_fov_rad: NotRequired[float]
    """With the two before it, the camera at this instant of an open shutter."""
