"""What every volumetric layer offers; shaders/media/medium.glsl is the other half."""

from dataclasses import dataclass
from typing import Any, Protocol

from cloudrender.gl.program import Inputs
from cloudrender.gl.source import Defines
from cloudrender.timeline.state import FrameState

REACH_M = 400_000.0
"""How far endless layers are drawn."""
FADE_M = (0.55 * REACH_M, REACH_M)
"""They thin out between these distances, so that from high up they end at no line."""


@dataclass(frozen=True)
class MediumFrame:
    """A medium at one instant."""

    base_m: float
    top_m: float
    max_extinction_per_m: float
    detail_m: float
    """The finest scale on which the extinction changes."""
    own_inputs: Inputs
    drift_m: tuple[float, float] = (0.0, 0.0)
    """How far the wind has carried the layer since the clip began."""
    anchor_m: tuple[float, float] = (0.0, 0.0)
    """How far grids have moved with it."""
    velocity_m_per_s: tuple[float, float] = (0.0, 0.0)
    box_m: tuple[float, float, float, float] = (-REACH_M, -REACH_M, REACH_M, REACH_M)
    """Low and high corner, from the camera."""

    @property
    def inputs(self) -> Inputs:
        return {
            **self.own_inputs,
            "u_medium_altitudes_m": (self.base_m, self.top_m),
            "u_medium_box_m": self.box_m,
            "u_medium_velocity_m_per_s": self.velocity_m_per_s,
            "u_medium_max_extinction_per_m": self.max_extinction_per_m,
            "u_medium_detail_m": self.detail_m,
        }


@dataclass(frozen=True)
class Profile:
    """What grids must be sized for. It is the same throughout the clip."""

    cloud_m: float
    """The width of a typical cloud."""
    depth_m: float
    """The greatest distance from base to top."""
    highest_m: float
    most_extinction_per_m: float
    is_distant: bool = False
    """Whether its clouds matter most where they are many widths away, and cells are coarse."""
    box_m: tuple[float, float, float] | None = None
    """The middle, east and north, and the longer side of the box that holds it at the start; None if it is endless."""
    is_even: bool = False
    """Whether it is the same everywhere, so that its light has one dimension."""
    is_smooth: bool = False
    """Whether it has next to no detail finer than the lattice's cells."""


class Medium(Protocol):
    spec: Any
    """The entry of `scene.clouds`, with its `albedo` and `phase`."""
    defines: Defines
    """MEDIUM_SHADER and the medium's own."""
    profile: Profile

    def prepare(self, state: FrameState) -> MediumFrame: ...
