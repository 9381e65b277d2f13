"""Fills in the keys that a scene leaves to its `weather`."""

from collections.abc import Callable
from dataclasses import replace
from datetime import datetime, timedelta
from typing import TYPE_CHECKING, Any, TypeVar

import numpy as np

from cloudrender.scene import limits
from cloudrender.scene.instants import clip_instants
from cloudrender.scene.problems import KeyProblem
from cloudrender.scene.sections.weather import Reports
from cloudrender.scene.spelling.moments import Moment
from cloudrender.scene.track import Track
from cloudrender.weather.conditions import Conditions, Record
from cloudrender.weather.keyframes import Key, scene_keys
from cloudrender.weather.names import NAMED
from cloudrender.weather.sources import read_file, read_text

if TYPE_CHECKING:
    from cloudrender.scene.model import Scene

_Scene = TypeVar("_Scene", bound="Scene")
_STILL_TRUE = timedelta(hours=3)  # how long a report may stand for the weather
_LONGEST_DEFAULT_CLIP = timedelta(days=1)
_CLOCK_STEPS = 4000


def with_weather(scene: _Scene, written: dict[str, Any], validate: Callable[[Any], _Scene]) -> _Scene:
    """`scene` is what `validate` made of `written`."""
    gives_haze = bool(scene.sky.model_fields_set & {"aerosol_depth", "visibility"})
    if "clouds" in written and gives_haze and len(scene.wind.model_fields_set) == 2:
        return scene  # as every packed scene does, so workers need not read the reports again
    weather = scene.weather
    if isinstance(weather, Reports):
        try:
            if weather.file:
                record = read_file(weather.file, weather.station, limits.MAX_WEATHER_BYTES)
            else:
                record = read_text(weather.metar or "", weather.station)
            if weather.file or len(record.reports) > 1:
                scene = validate(written := _placed(scene, written, record))
                scene = validate(written := _timed(scene, written, record))
            keys = _reported_keys(scene, record)
        except KeyProblem:
            raise
        except ValueError as error:
            raise KeyProblem("weather.file" if weather.file else "weather.metar", str(error)) from None
    else:
        assert isinstance(weather, Track)
        named = zip(weather.times_s, weather.values, weather.eases, strict=True)
        keys = [Key(time_s, NAMED[name], "hold" if ease == "hold" else "outdoors") for time_s, name, ease in named]
    filled = scene_keys(keys, has_winds_aloft=not scene.wind.model_fields_set)
    sky = {**({} if gives_haze else filled["sky"]), **written.get("sky", {})}
    return validate({**filled, **written, "sky": sky, "wind": {**filled["wind"], **written.get("wind", {})}})


def _placed(scene: "Scene", written: dict[str, Any], record: Record) -> dict[str, Any]:
    if scene.location.model_fields_set or record.place is None:
        return written
    return {**written, "location": {"latitude": record.place[0], "longitude": record.place[1]}}


def _timed(scene: "Scene", written: dict[str, Any], record: Record) -> dict[str, Any]:
    """A clip runs from the first report to the last. A still, or a start with no date, falls on the first's day."""
    time, given = scene.time, dict(written.get("time", {}))
    if record.dating == "typical year" or (time.start and time.start.day):
        return written
    instants = [instant for instant, _ in record.dated_near(clip_instants(time, scene.location)[0])]
    first, last = instants[0], instants[-1]
    if time.start or scene.frame_count == 1:
        for days in (0, 1, -1):  # in the place's own zone, the first report may fall on another date
            start = replace(time.start or Moment(), day=first.date() + timedelta(days=days))
            instant, _ = clip_instants(time.model_copy(update={"start": start, "end": None}), scene.location)
            if first <= instant <= last:
                return {**written, "time": {**given, "start": start}}
        if time.start:
            return {**written, "time": {**given, "start": replace(time.start, day=first.date())}}
    if scene.frame_count > 1 and last > first and not time.model_fields_set & {"speed", "end"}:
        given["end"] = min(last, first + _LONGEST_DEFAULT_CLIP)
    return {**written, "time": {**given, "start": first}}


def _reported_keys(scene: "Scene", record: Record) -> list[Key]:
    if len(record.reports) == 1:
        return [Key(0, record.reports[0][1], "linear")]
    start, end = clip_instants(scene.time, scene.location)
    instants, reports = zip(*record.dated_near(start), strict=True)
    reported_s = np.array([(instant - start).total_seconds() for instant in instants])
    video_s, world_s = _clock(scene, start, end)
    lately_s = _STILL_TRUE.total_seconds()
    if not ((reported_s >= world_s.min() - lately_s) & (reported_s <= world_s.max() + lately_s)).any():
        raise ValueError(
            f"has no report near {start:%Y-%m-%d %H:%M} UTC, when the clip starts; they run from "
            f"{instants[0]:%Y-%m-%d %H:%M} to {instants[-1]:%Y-%m-%d %H:%M} UTC, so give a time.start between those"
        )
    if np.ptp(world_s) < 60:
        return [Key(0, _in_force(reports, reported_s, 0), "linear")]
    # A key stands wherever the clock passes a report. The first and the last may lie outside the clip.
    places = np.interp(world_s, reported_s, range(len(reports)))
    found = {
        float(video_s[step] + (video_s[step + 1] - video_s[step]) * share): index
        for step in np.flatnonzero(np.floor(places[:-1]) != np.floor(places[1:]))
        for index in range(int(min(places[step : step + 2])) + 1, int(max(places[step : step + 2])) + 1)
        for share in [(reported_s[index] - world_s[step]) / (world_s[step + 1] - world_s[step])]
    }
    for edge, inner in ((0, 1), (-1, -2)):
        pace = (world_s[edge] - world_s[inner]) / (video_s[edge] - video_s[inner])
        index = int(np.ceil(places[edge]) if world_s[edge] > world_s[inner] else places[edge])
        found[float(video_s[edge] + ((reported_s[index] - world_s[edge]) / pace if pace else 0))] = index
    keys = {round(time_s, 6): reports[index] for time_s, index in sorted(found.items())}
    kept = np.unique(np.linspace(0, len(keys) - 1, limits.MAX_WEATHER_KEYFRAMES).round().astype(int))
    listed = list(keys.items())
    return [Key(*listed[index], "linear") for index in kept]


def _in_force(reports: tuple[Conditions, ...], reported_s: np.ndarray, world_s: float) -> Conditions:
    return reports[int(np.abs(reported_s - world_s).argmin())]


def _clock(scene: "Scene", start: datetime, end: datetime | None) -> tuple[np.ndarray, np.ndarray]:
    """Video times from the first frame to the last, and the world's seconds at each."""
    video_s = np.linspace(0, (scene.frame_count - 1) / scene.output.fps, _CLOCK_STEPS + 1)
    if end:
        return video_s, np.linspace(0, (end - start).total_seconds() * (scene.frame_count > 1), len(video_s))
    speeds = [scene.time.speed.at(float(at_s)) for at_s in (video_s[1:] + video_s[:-1]) / 2]
    return video_s, np.append(0, np.cumsum(speeds * np.diff(video_s)))
