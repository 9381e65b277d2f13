"""The world's clock."""

from datetime import datetime

from cloudrender.scene.base import Section, default
from cloudrender.scene.values import (
    KeyedNumber,
)


class Time(Section):
    start: datetime | None = None
    """The date and time of the first frame."""
    speed: KeyedNumber = default(1)
    """World seconds for each second of video."""
    end: datetime | None = None
    """The date and time of the last frame, in place of `speed`."""
