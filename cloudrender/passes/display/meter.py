"""The first guess of the automatic exposure: a smooth function of the scene, which never looks at pixels.

The numbers are a photographer's choices, set by eye against the sky model's luminances.
"""

import math

import numpy as np

from cloudrender.passes.air.atmosphere import PLANET_RADIUS_M, aerosol_depth
from cloudrender.passes.air.decks import albedo_below, cloud_overhead
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.scene.model import Scene
from cloudrender.scene.track import SPLINE, Track
from cloudrender.timeline.heavens import SUN_AT_1_AU_LX
from cloudrender.timeline.state import Body, FrameState

# By the sun's elevation: log2 of the cd/m² that are exposed to 1 when looking away from it, when looking toward it, and
# under a deck that lets all the light through.
_STOPS = {
    -24: (-14.0, -14.0, -14.0),
    -18: (-8.6, -8.4, -9.0),
    -15: (-6.2, -5.6, -7.0),
    -12: (-3.2, -1.9, -4.3),
    -8: (1.3, 3.1, 0.3),
    -6: (3.9, 5.6, 3.0),
    -4: (6.6, 8.0, 5.9),
    -2: (8.8, 9.9, 8.2),
    0: (10.45, 11.3, 9.8),
    3: (12.0, 13.0, 11.4),
    6: (12.8, 13.9, 12.4),
    15: (13.45, 14.4, 14.1),
    30: (13.7, 14.4, 15.2),
    60: (13.9, 14.2, 16.0),
}
_RAMP = Track(tuple(_STOPS), tuple(_STOPS.values()), (None,) * len(_STOPS), SPLINE)
_STARLIT_WHITE_CD_M2 = 0.009
_MOON_WHITE_CD_M2 = 1500.0
_MOON_LENS_DEG = (24, 12)
_MOONLIT_STOPS = 2.3  # darker than the same sky by day
_CLOUD_ADAPTATION = 0.8  # below 1, so that a storm stays darker than a bright overcast


def meter(scene: Scene, state: FrameState) -> float:
    """The luminance in cd/m² that is to be exposed to 1."""
    if scene.sky.model == "uniform":
        return max(state.sun.illuminance_lx / 6 + 2 * scene.sky.luminance.at(state.video_s), 1e-9)
    moonlit = 2**_MOONLIT_STOPS * _white_under(state.moon, scene, state) if state.moon else 0.0
    white_cd_m2 = _white_under(state.sun, scene, state) + moonlit + _STARLIT_WHITE_CD_M2
    return float(white_cd_m2 * max(_MOON_WHITE_CD_M2 / white_cd_m2, 1) ** _on_the_moon(scene, state))


def _on_the_moon(scene: Scene, state: FrameState) -> float:
    """From 0 to 1: how far the moon is the subject of a long lens, and so what the exposure is set for."""
    if state.moon is None or scene.camera.projection != "perspective":
        return 0.0
    fov_deg = state.camera.fov_deg
    in_view = ease(0.9 * fov_deg, 0.45 * fov_deg, _off_axis_deg(state.moon, state))
    is_up = ease(-1, 3, elevation_deg(state.moon.direction))
    return ease(*_MOON_LENS_DEG, fov_deg) * in_view * is_up * (1 - cloud_overhead(scene, state)[0])


def _off_axis_deg(body: Body, state: FrameState) -> float:
    return math.degrees(math.acos(np.clip(np.dot(body.direction, state.camera.forward), -1, 1)))


def _white_under(body: Body, scene: Scene, state: FrameState) -> float:
    altitude_m = min(max(state.camera.position_m[2], 0.0), 30_000.0)
    dip_deg = math.degrees(math.sqrt(2 * altitude_m / PLANET_RADIUS_M))
    height_deg = elevation_deg(body.direction) + 0.6 * dip_deg  # from high up, the light sets later
    away, toward, decked = _RAMP.at(height_deg)
    stops = away + (toward - away) * _facing(body, scene, state)

    haze = aerosol_depth(scene.sky, state.video_s) * math.exp(-altitude_m / 2000)
    stops += (min(decked, stops) - 0.3 - stops) * ease(0.1, 2.0, haze)
    cover, passed = cloud_overhead(scene, state)
    stops += cover * _CLOUD_ADAPTATION * min(decked + math.log2(passed) - stops, 0)
    stops += 0.8 * albedo_below(scene, state) * max(decked - stops, 0)  # a sea of clouds keeps its form
    return math.exp2(stops) * body.illuminance_lx / SUN_AT_1_AU_LX


def _facing(body: Body, scene: Scene, state: FrameState) -> float:
    """From 0 to 1: how much of the picture the bright sky around the body fills."""
    if scene.camera.projection == "equirectangular":
        return 0.3
    half_fov_deg = state.camera.fov_deg / 2
    off_deg = _off_axis_deg(body, state)
    aimed = ease(half_fov_deg + 55, 0, off_deg) * (1 + 0.7 * ease(35, 0, half_fov_deg) * ease(25, 0, off_deg))
    return aimed + (0.3 - aimed) * ease(35, 100, half_fov_deg)
