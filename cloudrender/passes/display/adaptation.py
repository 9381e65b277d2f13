"""Corrects meter, white balance and contrast by what the picture really holds, as a photographer does at a glance.

Only every few seconds of video is a frame looked at, and the correction glides from one of these to the next. So it
cannot flicker, and a frame's exposure does not depend on which others were rendered.
"""

import math
from collections.abc import Callable
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from cloudrender.passes.air.decks import cloud_overhead
from cloudrender.passes.air.key import ease, elevation_deg
from cloudrender.passes.air.spectrum import LUMINANCE_WEIGHTS
from cloudrender.passes.display.balance import Cast, cast_of, white_gains
from cloudrender.passes.display.rendition import rendition
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.volumes import Medium
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.state import FrameState

_GLANCE_INTERVAL_S = 4.0
# Exposed light that either figure would have if it alone set the exposure. They give photographs' usual tones.
_HIGHLIGHTS, _MEAN = 0.74, 0.475
_HIGHLIGHT_POWER = 14
_LEAST_SPECK = 0.994  # a quantile: the few rays above it are luck, and would sway the exposure
_BLUE_WEIGHT = 0.55
_BLUES_METERED = 0.55  # the share of a deep sky's darkness that the exposure makes up for
_GLARE = 6.0  # of the meter's white: what is far brighter, such as a silver lining, may burn out
_SHARE_CORRECTED = 0.92  # so that a dark sky stays darker than a bright one
_MOST_STOPS = (-2.6, 1.3)
_USUAL_SPREAD_STOPS, _MOST_ADDED_CONTRAST = 0.75, 0.22  # the deviation of a photograph's tones
_SHADE_STOPS = 0.4  # in a hard picture; with it, the bases of heaps are as light as in photographs
_CONTRAST_RANGE = (0.03, 30)  # about the pivot, as in display.frag
_SUNSET_CONTRAST, _LOW_SUN_DEG = -0.12, (2, 10)  # against a bright sky, photographers open up the shadows
_GLOOMY_SHARES, _GLOOM_STOPS = (0.12, 0.24), 0.7  # a deck that lets so little daylight through is to look dark
_DUSK_DEG = (-7.0, -3.0)  # the sun's elevation, as the correction sets in


class Correction(NamedTuple):
    gain: float = 1.0
    cast: Cast = Cast()
    added_contrast: float = 0.0
    pivot: float = 1.0
    """The light, in working units, that the added contrast leaves as it is."""
    shade_stops: float = 0.0
    """By which the shade of grey cloud is opened up."""
    blue_stops: tuple[float, ...] = (0, 0, 0)


class Adaptation:
    def __init__(self, scene: Scene, glance: Callable[[FrameState], NDArray[np.float32]]) -> None:
        """`glance` gives a small picture of a frame in working units, without sun, moon or stars."""
        self._scene, self._glance = scene, glance
        self._seen: dict[int, NDArray[np.float64]] = {}
        is_painted = scene.plate is not None or not all(isinstance(layer, Medium) for layer in scene.clouds)
        self._applies = scene.camera.exposure == "auto" and scene.sky.model == "physical" and not is_painted

    def correction(self, state: FrameState) -> Correction:
        daylight = ease(*_DUSK_DEG, elevation_deg(state.sun.direction))
        if not self._applies or not daylight:
            return Correction()
        last = self._scene.frame_count - (not self._scene.output.loop)
        intervals = max(round(last / (_GLANCE_INTERVAL_S * self._scene.output.fps)), 1)
        looked_at = np.unique(np.linspace(1, last + 1, intervals + 1).round().astype(int))
        whole, share = divmod(float(np.interp(state.frame, looked_at, range(len(looked_at)))), 1)
        seen = self._seen_at(int(looked_at[int(whole)]))
        if share:
            seen = seen + ease(0, 1, share) * (self._seen_at(int(looked_at[int(whole) + 1])) - seen)
        stops, mireds, greenness, added_contrast = daylight * seen[:4]
        return Correction(
            math.exp2(stops), Cast(mireds, greenness), added_contrast, math.exp2(seen[4]), seen[5], tuple(seen[6:])
        )

    def _seen_at(self, frame: int) -> NDArray[np.float64]:
        """The parts of a `Correction`, as they can be blended."""
        frame = (frame - 1) % self._scene.frame_count + 1  # a loop's last look is its first
        if frame not in self._seen:
            state = frame_state(self._scene, frame)
            picture = self._glance(state)
            balanced = picture[picture[..., 3] > 0.5, :3] * white_gains(self._scene, state)
            gloom = 1 - ease(*_GLOOMY_SHARES, cloud_overhead(self._scene, state)[1])
            key_stops, highlight_stops, blue_stops, leaning = rendition(self._scene, state)
            key_stops -= _BLUES_METERED * blue_stops[1] * float(np.mean(picture[..., 2] > 2 * picture[..., 0]))
            added, pivot_stops = _contrast(balanced)
            sun_share = ease(*_LOW_SUN_DEG, elevation_deg(state.sun.direction))
            contrast = _SUNSET_CONTRAST + sun_share * (added - _SUNSET_CONTRAST), pivot_stops
            stops = (
                correction_stops(_with_contrast(picture, *contrast), key_stops, highlight_stops) - _GLOOM_STOPS * gloom
            )
            shade_stops = _SHADE_STOPS * sun_share * (1 - added / _MOST_ADDED_CONTRAST)
            cast = np.add(cast_of(balanced, state), leaning)
            self._seen[frame] = np.array([stops, *cast, *contrast, shade_stops, *blue_stops])
        return self._seen[frame]


def _contrast(pixels: NDArray[np.float64]) -> tuple[float, float]:
    """What a flat picture's contrast gains, and the stops of its middle tone."""
    stops = np.log2((pixels @ LUMINANCE_WEIGHTS).clip(1e-4, _GLARE))
    if not stops.size:
        return 0.0, 0.0
    return _MOST_ADDED_CONTRAST * (
        1 - ease(0.3 * _USUAL_SPREAD_STOPS, 1.2 * _USUAL_SPREAD_STOPS, stops.std())
    ), stops.mean()


def _with_contrast(picture: NDArray[np.float32], added: float, pivot_stops: float) -> NDArray[np.float32]:
    """As display.frag will show it. A small cloud lies far above the pivot, and would otherwise burn out."""
    gains = (picture[..., :3] @ LUMINANCE_WEIGHTS / 2**pivot_stops).clip(*_CONTRAST_RANGE) ** added
    return np.dstack([picture[..., :3] * gains[..., None], picture[..., 3]]).astype(np.float32)


def correction_stops(picture: NDArray[np.float32], key_stops: float = 0.0, highlight_stops: float = 0.0) -> float:
    """For [row, column, RGBA] in units of the meter's white."""
    shown = picture[picture[..., 3] > 0.5, :3].astype(np.float64).clip(0)
    if not shown.any():
        return 0.0
    brightness = 0.7 * shown @ LUMINANCE_WEIGHTS + 0.3 * shown.max(-1)  # a red sunset clips before it is bright
    brightness /= np.hypot(1, brightness / _GLARE)
    highlights = np.mean(brightness.clip(0, np.quantile(brightness, _LEAST_SPECK)) ** _HIGHLIGHT_POWER) ** (
        1 / _HIGHLIGHT_POWER
    )
    # Blue sky is to be darker than grey cloud.
    mean = (brightness + _BLUE_WEIGHT * np.maximum(shown[:, 2] - shown[:, 0], 0).clip(0, _GLARE)).mean()
    highlights, mean = highlights / 2**highlight_stops, mean / 2**key_stops
    over = ((highlights / _HIGHLIGHTS) ** 4 + (mean / _MEAN) ** 4) ** (1 / 4)
    return float(np.clip(-_SHARE_CORRECTED * math.log2(max(over, 1e-9)), *_MOST_STOPS))
