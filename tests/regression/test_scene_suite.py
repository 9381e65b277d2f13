import shlex
from pathlib import Path

import pytest
from PIL import Image

from cloudrender.errors import MachineError
from cloudrender.regression import suite
from cloudrender.regression.plan import chosen_frames, shrunk
from cloudrender.scene.load import scene_from_mapping

CLEAR_SKY = "clouds: []\noutput: {size: [48, 27], frames: 9}\nsun: {azimuth: 180, elevation: 40}\n"


def write(name, text=CLEAR_SKY):
    Path(name).parent.mkdir(parents=True, exist_ok=True)
    Path(name).write_text(text)
    return name


def stamps():
    return {str(file): (file.stat().st_ino, file.stat().st_mtime_ns) for file in Path("s/references").rglob("*.*")}


@pytest.mark.parametrize(
    ("frames", "choice", "numbers"),
    [(1, {}, [1]), (9, {}, [1, 9]), (9, {"frames": 4}, [4]), (9, {"frames": ["last", "middle", 9, 2]}, [2, 5, 9])],
)
def test_chosen_frames(frames, choice, numbers):
    assert chosen_frames(scene_from_mapping({"output": {"frames": frames}, "test": choice})) == numbers


@pytest.mark.parametrize(
    ("keys", "size", "samples"),
    [
        ({}, (192, 108), None),
        ({"output": {"size": [1080, 1920]}, "render": {"samples": 500}}, (108, 192), 16),
        ({"output": {"size": [40, 30]}, "render": {"integrator": "path"}}, (40, 30), 16),
        ({"test": {"size": [400, 300], "samples": 64}}, (400, 300), 64),
    ],
)
def test_scenes_shrink_unless_told_otherwise(keys, size, samples):
    scene = shrunk(scene_from_mapping(keys))
    assert (scene.output.size, scene.render.samples) == (size, samples)


def test_a_missing_reference_fails_with_a_command_that_makes_it(run):
    missing = run("test", write("my scenes/a.yaml"), "--references=kept")
    assert missing.status == 1
    assert not Path("kept").exists()
    command = next(line for line in missing.out.splitlines() if "To make it" in line).split(": ", 1)[1]
    assert run(*shlex.split(command)[1:]).status == 0
    assert Image.open("kept/a/0009.png").size == (48, 27)
    assert run("test", "my scenes", "--references=kept").status == 0


def test_a_change_fails_and_update_rewrites_only_that_scene(run):
    write("s/a.yaml")
    write("s/b.yml")
    assert run("test", "s", "--update").status == 0
    before = stamps()

    write("s/b.yml", CLEAR_SKY.replace("40", "5"))
    failed = run("test", "s")
    assert failed.status == 1
    assert "2 failed, 2 passed" in failed.out
    assert "Differs from the reference: the scene's fingerprint" in failed.out
    assert "Unchanged: the renderer, cloudrender's version" in failed.out
    assert "2 failed, 2 passed" in Path("renders/test-report.html").read_text()
    assert run("test", "s", "--set", "test.tolerance={mean: 1, local: 1}").status == 0
    assert stamps() == before

    assert run("test", "s", "--update").status == 0
    assert {Path(file).parent.name for file, stamp in stamps().items() if stamp != before[file]} == {"b"}
    assert run("test", "s").status == 0


def test_a_frame_that_is_no_longer_tested_fails_until_updated(run):
    run("test", write("s/a.yaml"), "--update")
    write("s/references/a/0005.json", '{"mine": true}')
    write("s/a.yaml", CLEAR_SKY + "test: {frames: [1]}")
    failed = run("test", "s")
    assert failed.status == 1
    assert "no longer tests this frame" in failed.out
    assert run("test", "s", "--update").status == 0
    assert sorted(Path(file).name for file in stamps()) == ["0001.json", "0001.png", "0005.json"]


def test_an_unexposed_scene_is_kept_as_linear_light(run):
    run("test", write("s/a.yaml", CLEAR_SKY + "camera: {exposure: none}"), "--update")
    assert Path("s/references/a/0001.exr").is_file()
    assert run("test", "s", "--set", "sun.illuminance=90000").status == 1


def test_bad_scenes_are_reported_and_the_rest_still_run(run):
    write("s/a.yaml", "cloudz: []")
    write("s/b.yaml", CLEAR_SKY + "test: {frames: [10]}")
    write("s/c.yaml")
    found = run("test", "s", "--update", "--json=-")
    assert found.status == 2
    assert [result["status"] for result in found.results] == ["error", "error", "updated", "updated"]
    assert "frame 10, but the clip ends at 9" in found.err


def test_finding_no_scenes_is_an_error(run):
    write("s/a.yaml")
    write("empty/.hidden/a.yaml")
    for path, message in ("empty", "no scenes"), ("nowhere", "no such file"):
        found = run("test", "s", path)
        assert found.status == 2
        assert message in found.err


def test_two_scenes_cannot_share_references(run):
    found = run("test", write("s/a.yaml"), write("s/a.yml"), "--update")
    assert found.status == 2
    assert "would share" in found.err


def test_a_machine_failure_reaches_the_report(run, monkeypatch):
    def fail(*_):
        raise MachineError("no GL")

    monkeypatch.setattr(suite, "render_for_test", fail)
    assert run("test", write("a.yaml"), "--junit=junit.xml").status == 3
    assert '<error message="the run stopped early: no GL"' in Path("junit.xml").read_text()
