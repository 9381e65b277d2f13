"""METAR, Open-Meteo and EPW. The reports here are made up, in the forms that WMO's code FM 15 allows."""

import itertools
import json
import math
from contextlib import suppress
from datetime import UTC, datetime

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from cloudrender.errors import InputError
from cloudrender.scene.instants import clip_instants
from cloudrender.scene.load import scene_from_mapping
from cloudrender.weather.oktas import OKTAS, coverages

HEAD = "EDDM 121450Z"


def reported(body):
    return scene_from_mapping({"weather": {"metar": f"{HEAD} {body}"}})


def from_file(folder, text, station=None, **sections):
    (folder / "w.txt").write_bytes(text.encode())
    return scene_from_mapping({"weather": {"file": "w.txt", "station": station}, **sections}, folder)


def layers(scene, video_s=0):
    return [(layer.type, round(layer.base.at(video_s))) for layer in scene.clouds if layer.coverage.at(video_s)]


def cover(scene, video_s=0):
    return 1 - math.prod(1 - layer.coverage.at(video_s) for layer in scene.clouds)


@pytest.mark.parametrize(
    ("body", "expected"),
    [
        ("27012KT 9999 BKN035 18/09 Q1015", [("stratocumulus", 1067)]),
        ("27012KT CAVOK 18/09 Q1015 TEMPO 3000 TSRA BKN010CB", []),
        ("27012KT 9999 FEW020 BECMG OVC005", [("cumulus", 610)]),
        ("AUTO VRB02KT 9999NDV NCD 18/09 Q1015", []),
        ("AUTO /////KT //// // SCT100/// ///// Q////", [("altocumulus", 3048)]),
        ("10015KT 10SM FEW030CB BKN250 25/16 A2967 RMK OVC005 V BKN", [("cumulonimbus", 914), ("cirrus", 7620)]),
        ("24008KT 4000 RA OVC008 10/09 Q1002 RETS=", [("nimbostratus", 244)]),
        ("00000KT 0200 R26/0300N FG VV001 05/05 Q1020", [("fog", 0), ("stratus", 30)]),
        ("26009KT 9999 ///TCU 17/09 Q1013", [("cumulus", 1000)]),
        ("24008KT 9999\n   OVC120 10/01 Q1002", [("altostratus", 3658)]),
    ],
)
def test_a_report_becomes_the_layers_of_the_present(body, expected):
    assert layers(reported(body)) == expected


@pytest.mark.parametrize(
    ("groups", "m_per_s", "visibility_m"),
    [("09010KT 5000 HZ", 5.144, 5000), ("09007G15MPS 1 1/2SM BR", 7, 2414), ("09036KMH 3SM", 10, 4828)],
)
def test_wind_and_visibility_are_read_in_their_units(groups, m_per_s, visibility_m):
    scene = reported(f"{groups} SKC 10/05 A3000")
    assert (scene.wind.speed.at(0), scene.wind.from_.at(0)) == pytest.approx((m_per_s, 90), abs=0.01)
    assert scene.sky.visibility.at(0) == visibility_m


def test_rain_and_snow_fall_as_reported_and_blown_snow_does_not():
    light, heavy, snow, blown = (
        reported(f"27012KT 3000 {fall} OVC010").clouds[0] for fall in ("-RA", "+RA", "SN", "BLSN")
    )
    assert 0 < light.rain.at(0) < heavy.rain.at(0)
    assert snow.snow.at(0) > 0 == snow.rain.at(0)
    assert not blown.precipitates


def test_any_layers_together_cover_the_oktas_of_the_greatest():
    for amounts in (chosen for count in range(1, 6) for chosen in itertools.product(OKTAS, repeat=count)):
        least, most = max(OKTAS[amount] for amount in amounts)
        assert least <= 8 * (1 - math.prod(1 - own for own in coverages(amounts))) <= most


def test_a_mistyped_group_is_refused():
    with pytest.raises(InputError, match=r"weather\.metar: 'BKX035' is no group"):
        reported("27012KT 9999 BKX035 18/09 Q1015")


DAY = """202603140600 METAR LEBL 140600Z 33010KT CAVOK 08/05 Q1031 NOSIG=
202603140700 METAR LEBL 140700Z 33010KT 9999 FEW040 08/05 Q1031=
202603140700 METAR COR LEBL 140700Z 33010KT 9999 SCT040 08/05 Q1031=
202603140800 METAR LEBL 140800Z NIL=
the logger restarted
202603140900 METAR LEBL 140900Z AUTO 01020KT 08/05 Q1031=
202603141000 METAR LEBL 141000Z 01020KT 9999 OVC020 08/05 Q1031=
"""


def test_an_archive_gives_a_timelapse_of_its_day_at_its_station(tmp_path, caplog):
    scene = from_file(tmp_path, DAY, output={"fps": 1, "frames": 5})
    assert clip_instants(scene.time, scene.location) == tuple(
        datetime(2026, 3, 14, hour, tzinfo=UTC) for hour in (6, 10)
    )
    assert (scene.location.latitude, scene.location.longitude) == pytest.approx((41.3, 2.1), abs=0.1)
    assert [8 * cover(scene, hour) for hour in range(5)] == pytest.approx([0, 3.5, 3.5, 3.5, 8], abs=0.01)
    assert scene.wind.from_.at(2) % 360 == pytest.approx(350)
    assert "w.txt: line 5: 'THE LOGGER RESTARTED' is no METAR report" in caplog.text


def test_the_scenes_own_clock_picks_the_reports(tmp_path):
    backward = from_file(tmp_path, DAY, output={"fps": 1, "frames": 5}, time={"start": "10:00Z", "speed": -3600})
    assert [8 * cover(backward, video_s) for video_s in (0, 1, 4)] == pytest.approx([8, 3.5, 0], abs=0.01)
    assert cover(from_file(tmp_path, DAY, time={"start": "2026-03-14 11:05"})) == 1  # in Barcelona's zone
    with pytest.raises(InputError, match=r"weather\.file: .*run from 2026-03-14 06:00 to"):
        from_file(tmp_path, DAY, time={"start": "2026-05-01"})


def test_a_bulletin_is_read_through_its_framing_and_wrapped_lines(tmp_path, caplog):
    lines = [
        "\x01",
        "776 ",
        "SAUS70 KWBC 312300",
        "METAR",
        "KBOS 312354Z 10015KT 10SM FEW030",
        "     BKN080 25/16 A2967=",
    ]
    lines += ["KALO 312354Z 17027KT 10SM OVC030 19/16 A2979=", "KBOS 010054Z 10015KT 10SM CLR 25/16 A2967=", "\x03"]
    text = "\r\r\n".join(lines)
    scene = from_file(tmp_path, text, output={"fps": 1, "frames": 2})
    assert (layers(scene, 0), layers(scene, 1)) == ([("cumulus", 914), ("altocumulus", 2438)], [])
    assert "using KBOS" in caplog.text and "left out" not in caplog.text
    assert layers(from_file(tmp_path, text, "kalo")) == [("stratocumulus", 914)]


def reply(**hourly):
    units = {"wind_speed_10m": "mp/h", "temperature_2m": "°F", "dew_point_2m": "°F"}
    times = ["2026-03-20T11:00", "2026-03-20T12:00", "2026-03-20T13:00"]
    head = {"latitude": 52.5, "longitude": 13.4, "utc_offset_seconds": 3600, "hourly_units": units}
    return json.dumps({**head, "hourly": {"time": times, **hourly}})


def test_an_open_meteo_reply_is_read_in_its_units_and_zone(tmp_path):
    text = reply(
        cloud_cover_low=[30, None, 0], cloud_cover_high=[0, None, 50], wind_speed_10m=[10] * 3,
        temperature_2m=[68] * 3, dew_point_2m=[50] * 3,
    )  # fmt: skip
    scene = from_file(tmp_path, text, output={"fps": 1, "frames": 3})
    assert clip_instants(scene.time, scene.location)[0] == datetime(2026, 3, 20, 10, tzinfo=UTC)
    assert (layers(scene, 0), layers(scene, 2)) == ([("cumulus", 1250)], [("cirrus", 8500)])
    assert scene.wind.speed.at(0) == pytest.approx(4.47)


def epw(*hours):
    rows = [
        f"1995,6,21,{hour},60,?,20,10,52,101300,0,0,{infrared},0,0,0,0,0,0,0,90,5,{tenths},{opaque},20,{ceiling},9,999999999"
        for hour, infrared, tenths, opaque, ceiling in hours
    ]
    return "\r\n".join(["LOCATION,Town,-,NLD,Test,0,52.3,4.8,1.0,-2", *["COMMENTS"] * 7, *rows])


def test_an_epw_year_stands_for_any_year(tmp_path, caplog):
    text = epw((12, 300, 7, 4, 900), (13, 300, "x", 4, 900), (14, 395, 99, 99, 99999))
    scene = from_file(
        tmp_path, text, output={"fps": 1, "frames": 2}, time={"start": "2031-06-21 11:00Z", "speed": 7200}
    )
    assert layers(scene) == [("cumulus", 900), ("cirrus", 8500)]
    assert (cover(scene, 0), cover(scene, 1)) == pytest.approx((0.7, 1))  # the second from its warm sky
    assert scene.location.latitude == 52.3
    assert "line 10" in caplog.text


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("", "holds no METAR report"),
        ('{"hourly": {\n"time": [,', "line 2: the JSON is broken"),
        (reply(temperature_2m=[1, 2, 3]), "has no cloud cover; ask for hourly=cloud_cover"),
        ('{"error": true, "reason": "No such day"}', "No such day"),
        ("LOCATION,Town", "line 1: LOCATION must end in"),
    ],
)
def test_a_file_that_tells_of_no_clouds_is_refused(tmp_path, text, complaint):
    with pytest.raises(InputError, match=complaint):
        from_file(tmp_path, text)


@settings(derandomize=True, max_examples=150, deadline=None)
@given(st.sampled_from([DAY, reply(cloud_cover=[30, 9, 0], snowfall=[1, 0, 2]), epw((12, 300, 7, 4, 900))]), st.data())
def test_a_damaged_file_gives_a_scene_or_a_clear_error(tmp_path_factory, text, data):
    for _ in range(data.draw(st.integers(1, 4))):
        at = data.draw(st.integers(0, len(text) - 1))
        text = (
            text[:at] + data.draw(st.text('0189-/=,"\n ZMe[', max_size=4)) + text[at + data.draw(st.integers(0, 3)) :]
        )
    with suppress(InputError):
        assert (
            0
            <= cover(
                from_file(tmp_path_factory.getbasetemp(), text, time={"start": "2026-06-21"} if "LOC" in text else {})
            )
            <= 1
        )
