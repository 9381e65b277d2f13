from datetime import UTC, datetime, timedelta

import pytest

from cloudrender.scene.instants import clip_instants
from cloudrender.timeline.clock import frame_state

TROMSO = "location: {latitude: 69.65, longitude: 18.96}\n"


def start_of(scene):
    return clip_instants(scene.time, scene.location)[0]


@pytest.mark.parametrize(
    "written",
    [
        "2026-06-21T18:30:00+02:00",
        "2026-06-21T16:30:00.000Z",
        "2026-06-21 11:30:00 -5",
        "2026-06-21 22:00 UTC+5:30",
        "20260621T183000+0200",
        "2026-06-21 16:30 utc",
        "2026-06-21T18:30",
        "2026-06-21 18:30:00",
        "2026-06-21 18:30 CEST",
        "2026-06-21 12:30 America/New_York",
        "2026-06-21 12:30 america/new_york",
        "2026-06-21T18:30+02:00[Europe/Zurich]",
        "2026/6/21 18:30",
        "21.06.2026 18:30",
        "21/06/2026 18:30",
        "6/21/2026 6:30 PM",
        "June 21, 2026 at 6:30pm",
        "21 Jun 2026 18h30",
        "18:30",
        "6:30 pm",
    ],
)
def test_spellings_of_one_instant(load, written):
    assert start_of(load(f"time:\n  start: {written}")) == datetime(2026, 6, 21, 16, 30, tzinfo=UTC)


@pytest.mark.parametrize(
    ("text", "instant"),
    [
        ("time: {start: 06:30}", "2026-06-21 04:30"),
        ("time: {start: 01.02.2026 12:00}", "2026-02-01 11:00"),
        ("time: {start: 2025:03:04 12:00:00}", "2025-03-04 11:00"),
        ("time: {start: 2026/02/01 noon}", "2026-02-01 11:00"),
        ("time: {start: 2026-02-01 24:00}", "2026-02-01 23:00"),
        ("time: {start: 2026-02-01 12:00, zone: Asia/Tokyo}", "2026-02-01 03:00"),
        ("time: {start: 2026-02-01 12:00, zone: -03:30}", "2026-02-01 15:30"),
        ("time: {start: 2026-02-01 12:00}\nlocation: {latitude: 40.4, longitude: -3.7}", "2026-02-01 11:00"),
        ("time: {start: 2026-02-01 12:00}\nlocation: {latitude: 27.7, longitude: 85.3}", "2026-02-01 06:15"),
    ],
)
def test_a_time_without_a_zone_is_on_the_local_clock(load, text, instant):
    assert start_of(load(text)) == datetime.fromisoformat(f"{instant}Z")


@pytest.mark.parametrize(
    ("start", "end", "hours"),
    [
        ("2026-03-28 22:00", "2026-03-29 06:00", 7),
        ("2026-10-24 22:00", "06:00", 9),
        ("2026-03-07 22:00 America/New_York", "06:00", 7),
        ("2026-06-21T18:00Z", "20:00", 2),
    ],
)
def test_a_change_of_the_clocks_is_no_jump_in_world_time(load, start, end, hours):
    scene = load(f"output: {{frames: 5}}\ntime: {{start: {start}, end: {end}}}")
    world_s = [frame_state(scene, frame).world_s for frame in range(1, 6)]
    assert world_s == pytest.approx([hours * 900 * step for step in range(5)])


@pytest.mark.parametrize(
    ("event", "height"), [("sunrise", 0), ("Sunset", 0), ("dusk", -0.1045), ("solar noon", 0.6743)]
)
def test_events_of_the_sun(load, event, height):
    east, _, up = frame_state(load(f"time: {{start: 2026-03-20 {event}}}"), 1).sun.direction
    assert up == pytest.approx(height, abs=0.003)
    assert round(east) == {"sunrise": 1, "solar noon": 0}.get(event, -1)


def test_an_event_with_an_offset_and_a_night_between_events(load):
    assert start_of(load("time: {start: sunset}")) - start_of(load("time: {start: sunset - 20 min}")) == timedelta(
        minutes=20
    )
    scene = load("time: {start: 2026-03-20 sunset, end: sunrise}")
    start, end = clip_instants(scene.time, scene.location)
    assert (end - start) / timedelta(hours=1) == pytest.approx(12, abs=0.1)


def test_the_midnight_sun_never_sets(load):
    scene = load(TROMSO + "time: {start: 2026-06-21 00:00, end: 2026-06-22 00:00}\noutput: {frames: 25}")
    assert min(frame_state(scene, frame).sun.direction[2] for frame in range(1, 26)) > 0.05


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("time: {start: 01/02/2026 12:00}", "could mean 2026-01-02 or 2026-02-01"),
        ("time: {start: 21.06.26 12:00}", "year of four digits"),
        ("time: {start: 12:00 13:00}", "write it like"),
        ("time: {start: June 21}", "year of four digits"),
        ("time: {start: 18.30}", "expected a date or a time of day"),
        ("time: {start: 2024-02-30T10:00}", "day is out of range"),
        ("time: {start: 25:00}", "no such date or time"),
        ("time: {start: 2026-03-29 02:30}", "time.start: there is no 02:30 on 2026-03-29 in Europe/Zurich"),
        ("time: {start: 2026-10-25 02:30}", "write 2026-10-25T02:30:00+02:00 or 2026-10-25T02:30:00+01:00"),
        ("time: {start: 2026-06-21 12:00 CST}", "is on CEST then, not CST"),
        ("time: {zone: Europe/Zuerich}", "did you mean 'Europe/Zurich'?"),
        ("time: {start: 2026-06-21 12:00, end: 2026-06-20 12:00}", "time.end: is before the start"),
        (TROMSO + "time: {start: 2026-06-21 sunset}", "polar day"),
        (TROMSO + "time: {start: 2026-12-21 sunrise}", "polar night"),
    ],
)
def test_times_that_are_unclear_or_never_happen(refusal, text, cause):
    assert cause in refusal(text)


@pytest.mark.parametrize(
    ("latitude", "longitude", "offset_h"),
    [(-13.83, -171.76, 13), (1.87, -157.43, 14), (52.85, 173.18, -9), (21.3, -157.86, -10), (-18.14, 178.44, 12)],
    ids=["Samoa", "Kiritimati", "Attu", "Hawaii", "Fiji"],
)
@pytest.mark.parametrize("written", ["2026-10-27", "2026-10-27 sunrise", "2026-10-27 dusk"])
def test_a_date_is_the_local_calendars_on_both_sides_of_the_date_line(load, latitude, longitude, offset_h, written):
    scene = load(f"location: {{latitude: {latitude}, longitude: {longitude}}}\ntime: {{start: {written}}}")
    assert (start_of(scene) + timedelta(hours=offset_h)).day == 27


@pytest.mark.parametrize(
    ("location", "start", "hours"),
    [
        ("{latitude: -13.83, longitude: -171.76}", "2026-10-27 17:00", 1.4),
        ("{latitude: 34.05, longitude: -118.24}", "2026-10-28T00:30Z", 0.5),
    ],
)
def test_a_clip_ends_at_the_next_sunset(load, location, start, hours):
    scene = load(f"location: {location}\ntime: {{start: {start}, end: sunset}}")
    first, last = clip_instants(scene.time, scene.location)
    assert (last - first) / timedelta(hours=1) == pytest.approx(hours, abs=0.05)
