"""The weather at one instant, and a record of many."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from datetime import datetime, timedelta
from typing import Literal


@dataclass(frozen=True)
class Deck:
    """One cloud layer. The names are a scene's keys."""

    type: str
    coverage: float
    base_m: float
    thickness_m: float
    species: str | None = None
    density: float = 1
    rain: float = 0
    snow: float = 0
    virga: float = 0


@dataclass(frozen=True)
class Conditions:
    decks: tuple[Deck, ...]
    wind_m_per_s: float
    wind_from_deg: float
    visibility_m: float


@dataclass(frozen=True)
class Record:
    reports: Sequence[tuple[datetime, Conditions]]
    dating: Literal["whole", "day of the month", "typical year"]
    """How much of the reports' dates is known."""
    place: tuple[float, float] | None
    """Latitude and longitude."""

    def dated_near(self, start: datetime) -> list[tuple[datetime, Conditions]]:
        """In order of time, with what their dates lack taken from `start`. Of two at one instant, the later counts."""
        dated: dict[datetime, Conditions] = {}
        near = start
        for instant, conditions in self.reports:
            if self.dating == "day of the month":
                instant = near = _same_day_nearest(instant, near)
            if self.dating != "typical year":
                dated[instant] = conditions
                continue
            for year in range(start.year - 1, start.year + 2):
                with suppress(ValueError):  # 29 February
                    dated[instant.replace(year=year)] = conditions
        return sorted(dated.items(), key=lambda report: report[0])


def _same_day_nearest(instant: datetime, near: datetime) -> datetime:
    days = (near + timedelta(days=sign * away) for away in range(32) for sign in (1, -1))
    return datetime.combine(next(day for day in days if day.day == instant.day), instant.timetz())
