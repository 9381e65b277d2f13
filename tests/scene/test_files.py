"""The same scene, as different editors and people save it."""

import json

import pytest
import yaml

from cloudrender.scene.identity import fingerprint

SCENE = """\
# Föhn über Zürich
camera:
  heading: 250°
  look_at: null
clouds:
  - type: cumulus
    coverage: 0.5
    wind:
      speed: 3
"""


@pytest.mark.parametrize(
    "saved",
    [
        *(SCENE.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252")),
        SCENE.replace("Föhn über Zürich", "Облака").encode("cp1251"),
        SCENE.replace("\n", "\r\n"),
        SCENE.replace("\n", "\r"),
        SCENE.replace("  ", "\t"),
        SCENE.replace("\n  ", "\n\t"),
        SCENE.replace(": ", ":\t"),
        SCENE.replace(" ", "\xa0"),
        SCENE.upper(),
        SCENE.replace("cumulus", "ｃｕｍｕｌｕｓ"),
        f"```yaml\n{SCENE}```\n",
        SCENE.replace("look_at", "lookAt"),
        SCENE.replace("look_at", "look-at"),
        SCENE.replace("cumulus", "“cumulus”"),
        SCENE.replace("0.5", "'0.5'"),
        SCENE.replace("0.5", "4 oktas"),
        f"---\n{SCENE}sun:\n  # elevation: 3\n---\n",
        json.dumps({"$schema": "scene.schema.json", **yaml.safe_load(SCENE)}, indent="\t"),
    ],
    ids=lambda saved: ascii(saved)[:40],
)
def test_the_way_of_saving_does_not_matter(load, saved):
    assert fingerprint(load(saved)) == fingerprint(load(SCENE)) != fingerprint(load(""))


def test_an_empty_file_is_one_frame_of_cumulus(load):
    scene = load("# nothing yet\n")
    assert (scene.frame_count, [layer.type for layer in scene.clouds]) == (1, ["cumulus"])


def test_merge_keys_are_no_duplicates(load):
    scene = load("clouds:\n- &low {type: slab, base: 100, top: 200}\n- {<<: *low, top: 300}")
    assert [(layer.base.at(0), layer.top.at(0)) for layer in scene.clouds] == [(100, 200), (100, 300)]


def test_bare_words_stand_for_types_and_switches(load):
    scene = load("ground: None\nmoon: off\nclouds: [slab]")
    assert (scene.ground.type, scene.moon.enabled, scene.clouds[0].type) == ("none", False, "slab")


def test_all_problems_come_at_once_each_with_its_line(refusal):
    message = refusal(
        "camra: {}\n"
        "output:\n"
        "  fps: 24\n"
        "  FPS: 25\n"
        "  resolution: 720p\n"
        "clouds:\n"
        "  - type: cumulous\n"
        "  - type: slab\n"
        "    albedo:\n"
        "      0: 0.5\n"
        "      1.5: 7 kg\n"
        "  - {type: slab, base: 2 km, top: 1 km, extintion: 1}\n"
        "  - type: grid\n"
        "time: {start: 2024-02-30}\n"
        "render: {quality: fnal}\n",
        "wind.speed=-1",
    )
    expected = [
        "--set: wind.speed: must be at least 0 m/s, not -1",
        "scene.yaml:1: camra: unknown key; did you mean 'camera'?",
        "scene.yaml:4: output.FPS: given twice, first on line 3",
        "scene.yaml:5: output.resolution: unknown key; did you mean 'size'?",
        "scene.yaml:7: clouds.0.type: unknown type 'cumulous'; did you mean 'cumulus'?",
        "scene.yaml:11: clouds.1.albedo.1.5: expected a fraction, not '7 kg'",
        "scene.yaml:12: clouds.2.extintion: unknown key; did you mean 'extinction'?",
        "scene.yaml:12: clouds.2.top: the top (1000 m) must be above the base (2000 m)",
        "scene.yaml:13: clouds.3.file: is required",
        "scene.yaml:14: time.start: there is no such date or time as '2024-02-30'",
        "scene.yaml:15: render.quality: cannot be 'fnal'; did you mean 'final'?",
    ]
    assert [line[: len(start)] for line, start in zip(message.splitlines(), expected, strict=True)] == expected


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("fov: 50", "1: fov: unknown key here; it belongs under camera"),
        ("camera.fov: 50", "dotted keys are for --set"),
        ("camera: {fov:50}", "with a space after the colon"),
        ("camera:\n  fov:", "2: camera.fov: has no value"),
        ("clouds:\n#  - cirrus", "1: clouds: has no value (a # starts a comment); write [] for none"),
        ("clouds:\n  type: slab", "1: clouds: expected a list"),
        ("clouds: [{type: slab, coverage: 1}]", "not a key of this type; it needs type: cumulus"),
        ("camera:\n  heading: 3\n  look_at: [0, 0, 1]", "3: camera.look_at: stands in place of 'heading'"),
        ("camera: {fov: 200}", "camera.fov: must be at most 179 degrees in perspective"),
        ("camera: {exposure: atuo}", "did you mean 'auto'?"),
        ("camera:\n  fov: 50\n    pitch: 3", "3: not valid YAML at 'pitch: 3'"),
        ("camera: {fov: 50\nsun: {}\n", "1: not valid YAML"),
        ("clouds:\n  - wind:\n\t  speed: 3\n    top: 3 km", "depends on a tab's width"),
        ("sun: {}\n---\nmoon: off", "3: a second YAML document"),
        ("- type: cumulus", "not a list"),
        ("ground:", "1: ground: has no value"),
        ("wind: 8", "wind: expected keys such as speed, from"),
        ("version: 2", "needs a newer one"),
        ("sun: *bright", "has no finished anchor"),
        (b"\x89PNG\r\n\x1a\n\0\0", "a scene file is YAML text"),
        ('"\\e[2Jx": 1', "\\x1b[2Jx: unknown key"),
    ],
)
def test_mistakes_are_explained(refusal, text, message):
    assert message in refusal(text)
