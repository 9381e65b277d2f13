"""Finds the METAR reports in a text: in bulletins with wrapped lines, or in archives with a date before each."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from datetime import UTC, datetime

_DATE = r"(\d{4})[-/]?(\d\d)[-/]?(\d\d)[ T]?(\d\d):?(\d\d)(?::\d\d)?"
_START = re.compile(r"(?<!\w)(?:(?:METAR|SPECI) )?(?:COR )?([A-Z][A-Z0-9]{3}) (?:COR )?(\d\d)(\d\d)(\d\d)Z(?!\w)")
_STAMP = re.compile(rf"(?<!\d){_DATE}(?!\d)")
# A sequence number, a heading, a product's name, a comment, or the head of a table.
_FRAMING = re.compile(
    rf"\d{{3,5}}|[A-Z]{{4}}\d{{0,2}} [A-Z]{{4}} \d{{6}}( [A-Z]{{3}})?|(METAR|SPECI)( \d{{6}}Z)?"
    rf"|MTR\w{{3}}|NNNN|ZCZC.*|#.*|STATION,.*|{_DATE}|"
)


@dataclass(frozen=True)
class Sent:
    line: int
    text: str
    """From the station's name on. If there is no `station`, this is a line that is no report."""
    station: str | None = None
    clock: tuple[int, ...] = ()
    """Day of the month, hour and minute."""
    stamp: datetime | None = None
    """The whole date that an archive put before it."""


def reports_in(text: str) -> Iterator[Sent]:
    """Lines count from 1."""
    open_report: Sent | None = None
    stamp: datetime | None = None
    for number, raw in enumerate(text.upper().split("\n") if "\n" in text else text.upper().split("\r"), 1):
        *ended, rest = re.sub(r"[^!-~]+", " ", raw).split("=")
        for index, piece in enumerate(part.strip() for part in (*ended, rest)):
            starts = list(_START.finditer(piece))
            is_framing = not starts and _FRAMING.fullmatch(piece)
            if open_report and piece and not starts and (not is_framing or raw[:1].isspace()):
                open_report = _continued(open_report, piece)
            elif piece:
                if open_report:
                    yield open_report
                open_report, stamp = None, _stamp_in(piece[: starts[0].start()] if starts else piece) or stamp
                for start, following in zip(starts, [*starts[1:], None], strict=False):
                    if open_report:
                        yield open_report
                    body = piece[start.end() : following.start() if following else None].partition(",")[0].strip(' "')
                    clock = tuple(int(part) for part in start.groups()[1:])
                    open_report, stamp = (
                        Sent(number, f"{start[1]} {start[0][-7:]} {body}", start[1], clock, stamp),
                        None,
                    )
                if not starts and not is_framing:
                    yield Sent(number, piece)
            if open_report and index < len(ended):
                yield open_report
                open_report = None
    if open_report:
        yield open_report


def _continued(report: Sent, more: str) -> Sent:
    return Sent(report.line, f"{report.text} {more}", report.station, report.clock, report.stamp)


def _stamp_in(text: str) -> datetime | None:
    if not (found := _STAMP.search(text)):
        return None
    year, month, day, hour, minute = map(int, found.groups())
    try:
        return datetime(year, month, day, hour, minute, tzinfo=UTC)
    except ValueError:
        return None
