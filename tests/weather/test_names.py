"""Weather by name, and the species of each genus."""

import math
from typing import get_args

import pytest
import yaml

from cloudrender.errors import InputError
from cloudrender.scene.identity import fingerprint, pack_scene, unpack_scene
from cloudrender.scene.load import load_scene, scene_from_mapping
from cloudrender.scene.sections.weather import Name


def cover(scene, video_s=0):
    return 1 - math.prod(1 - layer.coverage.at(video_s) for layer in scene.clouds)


def coverage_of(scene, genus):
    return next(layer.coverage for layer in scene.clouds if layer.type == genus)


def test_every_name_is_a_sky_of_its_own():
    skies = {name: scene_from_mapping({"weather": name}) for name in get_args(Name)}
    assert len({fingerprint(scene) for scene in skies.values()}) == len(skies)
    assert cover(skies["clear"]) == 0 < cover(skies["fair"]) < 0.5 < cover(skies["overcast"]) == 1
    assert skies["thunderstorm"].clouds[0].precipitates


def test_what_the_scene_gives_is_kept():
    own = {"wind": {"speed": 1}, "sky": {"aerosol_depth": 0.3}}
    scene = scene_from_mapping({"weather": "Warm Front", **own})
    assert (scene.wind.speed.at(0), scene.wind.from_.at(0), scene.sky.visibility) == (1, 200, None)
    assert all(layer.wind is None for layer in scene.clouds)
    assert scene_from_mapping({"weather": "rain", "clouds": []}).clouds == ()


def test_a_front_comes_from_above_and_rains_last():
    scene = scene_from_mapping({"weather": {0: "fair", "10 s": "warm-front", 20: "rain"}})
    high, middle = (coverage_of(scene, genus) for genus in ("cirrostratus", "altostratus"))
    assert high.at(0) == middle.at(0) == 0
    assert high.at(4) / high.at(10) > 2 * middle.at(4) / middle.at(10) > 0
    deck = next(layer for layer in scene.clouds if layer.type == "nimbostratus")
    assert deck.coverage.at(16.9) > 0 == deck.rain.at(16.9) < deck.rain.at(20)
    assert max(abs(cover(scene, step / 24 + 1 / 24) - cover(scene, step / 24)) for step in range(480)) < 0.02


def test_all_weathers_in_one_clip_fit_a_scene_and_travel(tmp_path):
    scene = scene_from_mapping({"weather": dict(enumerate(get_args(Name)))})
    for video_s, name in enumerate(get_args(Name)):
        assert cover(scene, video_s) == pytest.approx(cover(scene_from_mapping({"weather": name})), abs=0.01)
    assert fingerprint(unpack_scene(pack_scene(scene)[0], tmp_path)) == fingerprint(scene)


@pytest.mark.parametrize("weather", ["showers", "{0: fair, 5: snow}", "{metar: 'EDDM 121450Z 27012KT 9999 BKN035'}"])
def test_check_prints_keys_that_give_the_same_sky(run, tmp_path, weather):
    (tmp_path / "a.yaml").write_text(f"weather: {weather}")
    printed = run("check", "a.yaml", "--weather").out
    copied, scene = scene_from_mapping(yaml.safe_load(printed)), load_scene(tmp_path / "a.yaml")
    assert (copied.clouds, copied.wind, copied.sky) == (scene.clouds, scene.wind, scene.sky)


def test_one_form_of_weather_replaces_another(tmp_path):
    (tmp_path / "a.yaml").write_text("weather: {metar: EDDM 121450Z 27012KT CAVOK}")
    (tmp_path / "b.yaml").write_text("extends: a.yaml\nweather: {0: rain, 4: fair}")
    assert cover(load_scene(tmp_path / "b.yaml")) == cover(load_scene(tmp_path / "a.yaml", ["weather=rain"])) == 1


@pytest.mark.parametrize(
    ("text", "complaint"),
    [
        ("weather: shower", r"a\.yaml:1: weather: .*did you mean 'showers'"),
        ("weather:\n  0: fair\n  5: gale", r"a\.yaml:3: weather\.5: .*use one of clear, fair"),
        ("weather: EDDM 121450Z 27012KT 9999", r"\{metar: TEXT\}"),
        ("clouds: [{type: cirrus, species: fractus}]", r"clouds\.0\.species: cirrus .* it has fibratus, uncinus"),
        ("clouds: [{type: altocumulus, species: undulatus}]", "`waves: 1`"),
        ("clouds: [{type: cirrus, rain: 1}]", "it needs type: cumulus or"),
    ],
)
def test_a_wrong_name_is_refused_with_the_right_ones(tmp_path, text, complaint):
    (tmp_path / "a.yaml").write_text(text)
    with pytest.raises(InputError, match=complaint):
        load_scene(tmp_path / "a.yaml")


@pytest.mark.parametrize("change", [("warm-front", "rain"), ("rain", "overcast"), ("overcast", "snow")])
def test_the_sky_stays_closed_between_two_closed_weathers(change):
    scene = scene_from_mapping({"weather": dict(zip((0, 10), change, strict=True))})
    assert min(cover(scene, step / 4) for step in range(41)) > 0.9
