"""The world's clock."""

from datetime import tzinfo
from typing import Annotated

from pydantic import BeforeValidator, Field, PlainValidator

from cloudrender.scene import limits
from cloudrender.scene.base import Section, default
from cloudrender.scene.spelling import units
from cloudrender.scene.spelling.moments import Moment, read_moment, read_zone
from cloudrender.scene.track import Track

When = Annotated[Moment, PlainValidator(read_moment)]
Pace = Annotated[
    float, Field(ge=-limits.MAX_TIME_SPEED, le=limits.MAX_TIME_SPEED), BeforeValidator(units.TIME_SPEED.read)
]


class Time(Section):
    RIVALS = (("speed", "end"),)

    start: When | None = None
    """When the first frame is: `2026-06-21 18:30`, `18:30`, `sunset - 20 min`. The default is a midsummer afternoon."""
    speed: Track[Pace] = default(1)
    """World seconds for each second of video: `120`, or `2 min/s`."""
    end: When | None = None
    """When the last frame is, in place of `speed`. Without a date, the next such time after `start`."""
    zone: Annotated[tzinfo, PlainValidator(read_zone)] | None = None
    """For times that name none: `Europe/Zurich`, `+02:00`. The default is the time zone at `location`."""
