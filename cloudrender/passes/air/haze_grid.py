"""Lays the haze table's columns and rows over all directions, closest together where the camera looks."""

import math
from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from cloudrender.gl.padding import padded
from cloudrender.passes.air.atmosphere import PLANET_RADIUS_M
from cloudrender.passes.air.key import elevation_deg
from cloudrender.passes.uniforms import HazeLayout
from cloudrender.scene.model import Scene
from cloudrender.timeline.state import CameraPose

_ALTITUDES_M = (0.5, 60_000.0)
_MARGIN_CELLS = 1.5  # so that no pixel at the edge of the view is blended with a coarse cell
_COARSE_COLUMNS = 32
_COARSE_ROWS = (8, 20)  # below and above the horizon, for what is out of view


@dataclass(frozen=True)
class _Fineness:
    pixels_a_cell: float
    most_columns: int
    slices: int
    shadow_samples: int
    """In each slice."""
    upper_steps: int


_FINENESS = {
    "draft": _Fineness(18, 72, 16, 2, 12),
    "standard": _Fineness(8, 200, 48, 3, 18),
    "final": _Fineness(4, 512, 48, 5, 32),
}


class HazeGrid:
    """See air/haze_grid.glsl. Every number changes smoothly with the camera, so that nothing pops."""

    def __init__(self, scene: Scene) -> None:
        fineness = _FINENESS[scene.render.quality]
        self._projection = scene.camera.projection
        self._aspect = scene.output.size[1] / scene.output.size[0]
        longest_px = max(scene.output.size)
        # The sky's own shape needs some cells, however small the picture.
        across = min(max(longest_px / fineness.pixels_a_cell, min(longest_px / 3, 96), 16), fineness.most_columns)
        self._fine_columns = round(across * min(1, 1 / self._aspect) / 8) * 8 + 8
        self._fine_rows = round(across * min(1, self._aspect)) + 8
        rows = padded(self._fine_rows + sum(_COARSE_ROWS) + 5)  # the two sides of the horizon share the fine ones
        self.size = (self._fine_columns + _COARSE_COLUMNS, rows, fineness.slices + 2)
        self.defines = {"SHADOW_SAMPLES": fineness.shadow_samples, "UPPER_STEPS": fineness.upper_steps}

    def lay_out(self, camera: CameraPose, floor_m: float) -> tuple[HazeLayout, int]:
        """The uniforms, and the count of the rows in use."""
        altitude_m = min(max(camera.position_m[2] - floor_m, _ALTITUDES_M[0]), _ALTITUDES_M[1])
        horizon_rad = -math.atan(math.sqrt(2 * altitude_m / PLANET_RADIUS_M))
        heading_rad = math.atan2(camera.forward[0], camera.forward[1])
        half_width_rad, elevations_rad = self._window(camera, heading_rad)

        heights = np.subtract(elevations_rad, horizon_rad)
        roots = np.sqrt(np.maximum([-heights[::-1], heights], 0))  # [side, nearest and farthest from the horizon]
        roots = np.maximum(
            roots + np.multiply((-1, 1), _MARGIN_CELLS * np.ptp(roots, axis=1).sum() / self._fine_rows), 0
        )
        half_width_rad = min(half_width_rad * (1 + 2 * _MARGIN_CELLS / self._fine_columns), math.pi)
        rows_a_root = self._fine_rows / np.ptp(roots, axis=1).sum()
        ends = np.sqrt([math.pi / 2 + horizon_rad, math.pi / 2 - horizon_rad])
        warps = [(_COARSE_ROWS[side] / ends[side], rows_a_root, *roots[side]) for side in (0, 1)]
        below, above = (int(_COARSE_ROWS[side] + rows_a_root * np.ptp(roots[side]) + 1e-3) + 2 for side in (0, 1))
        coarse, fine = (_COARSE_COLUMNS - 1) / math.tau, self._fine_columns / (2 * half_width_rad)
        inputs: HazeLayout = {
            "u_haze_altitude_m": altitude_m,
            "u_haze_horizon_rad": horizon_rad,
            "u_haze_heading": (math.sin(heading_rad), math.cos(heading_rad)),
            "u_haze_column_warp": (coarse, fine, 0.0, half_width_rad),
            "u_haze_row_warps": warps,
            "u_haze_rows_below": below,
            "u_haze_size": self.size,
        }
        return inputs, below + above

    def _window(self, camera: CameraPose, heading_rad: float) -> tuple[float, NDArray[np.float64]]:
        """How far the view reaches to either side of the heading, and its lowest and highest elevation."""
        if self._projection == "equirectangular":
            return math.pi, np.array([-math.pi / 2, math.pi / 2])
        half_fov_rad = math.radians(camera.fov_deg) / 2
        x, y = np.meshgrid(np.linspace(-1, 1, 16), np.linspace(-1, 1, 16) * self._aspect)
        radius = np.hypot(x, y)
        if self._projection == "fisheye":
            angle = half_fov_rad * np.minimum(radius, 1)
        else:
            angle = np.arctan(radius * math.tan(min(half_fov_rad, 1.55)))
        in_camera = np.stack([x / radius * np.sin(angle), y / radius * np.sin(angle), np.cos(angle)], -1)
        east, north, up = (in_camera.reshape(-1, 3) @ np.array([camera.right, camera.up, camera.forward])).T
        turns = np.abs((np.arctan2(east, north) - heading_rad + math.pi) % math.tau - math.pi)
        elevations = np.arctan2(up, np.hypot(east, north))
        # Near a pole every azimuth is in view, and the heading may swing freely.
        near_pole = min(max((abs(elevation_deg(camera.forward)) - 80) / 9, 0.0), 1.0)
        half_width_rad = max(float(turns.max() + 0.2 * (turns.max() / math.pi) ** 4), near_pole * math.pi, 0.01)
        # A pole in view may lie between the probes.
        ends = np.array([elevations.min(), elevations.max()])
        ends += (-1, 1) * (0.005 + 0.2 * angle.max() * np.sin(ends) ** 16)
        return half_width_rad, ends.clip(-math.pi / 2 - 0.005, math.pi / 2 + 0.005)
