"""What users of 0.1.0 have on disk and in their scripts keeps working.

That release wrote every file in 0.1.0/. They are never renewed: a failure here is mended in the product.
"""

import html
import inspect
import json
import shutil
from pathlib import Path

import pytest
import typer
from PIL import Image

import cloudrender
from cloudrender.cli.main import app
from cloudrender.output.stamp import read_stamp
from cloudrender.scene import identity
from cloudrender.scene.base import default
from cloudrender.scene.identity import fingerprint
from cloudrender.scene.model import Scene
from cloudrender.scene.sections.sky import Sky
from cloudrender.scene.sections.time import Time
from cloudrender.scene.shape import Shape, keys_of, sections_below
from cloudrender.scene.values import KeyedFraction, Length

RELEASED = Path(__file__).with_name("0.1.0")
SCENES = json.loads((RELEASED / "scenes.json").read_text())


@pytest.fixture
def copied(tmp_path):
    return shutil.copytree(RELEASED, tmp_path, dirs_exist_ok=True)


@pytest.mark.parametrize("name", SCENES)
def test_a_scene_loads_and_keeps_its_fingerprint(name):
    assert fingerprint(cloudrender.scene_from_mapping(SCENES[name]["scene"], RELEASED)) == SCENES[name]["fingerprint"]


def test_every_scene_key_is_still_there():
    keys = {}
    for path, section in sections_below(Scene):
        name = path.rpartition(".")[2].removesuffix("[]") or "scene"
        kinds = Shape(section.model_fields["type"].annotation).words if "type" in section.model_fields else []
        for label in [f"{name}.{kind}" for kind in kinds] or [name]:
            keys[label] = {key.name for key in keys_of(section).values()}
    for label, released in identity._first_defaults().items():
        assert keys[label] >= released.keys(), label


class LaterSky(Sky):
    horizon_haze: KeyedFraction = default(0.9)
    ozone: Length = default("3 km")


class LaterTime(Time):
    leap_seconds: bool = False


class LaterScene(Scene):
    sky: LaterSky = default({})
    time: LaterTime = default({})
    aurora: LaterSky | None = None


@pytest.mark.parametrize("mapping", [{}, {"sky": {}}, {"sky": {"ozone": 3000}, "aurora": None}])
def test_new_keys_and_new_defaults_leave_an_old_fingerprint_alone(mapping):
    assert fingerprint(LaterScene.model_validate(mapping)) == SCENES["empty"]["fingerprint"]


@pytest.mark.parametrize(
    "mapping",
    [{"sky": {"ozone": 1}}, {"aurora": {}}, {"time": {"leap_seconds": True}}, {"sky": {"horizon_haze": 0.5}}],
)
def test_a_new_key_in_use_or_a_former_default_changes_it(mapping):
    assert fingerprint(LaterScene.model_validate(mapping)) != SCENES["empty"]["fingerprint"]


def test_references_pass_and_their_records_are_read(run, copied):
    assert run("test", "clip.yaml").status == 0
    changed = run("test", "clip.yaml", "--set=clouds.0.coverage=0.9")
    assert changed.status == 1
    recorded = json.loads((copied / "references/clip/0001.json").read_text())["scene"]
    assert f"the scene's fingerprint was {recorded[:12]}" in changed.out


def test_a_picture_that_a_release_changed_is_explained_in_the_first_line(run, copied):
    assert "release" not in run("test", "clip.yaml").out
    Image.open("references/clip/0002.png").rotate(180).save("references/clip/0002.png")
    first, second, *_ = run("test", "clip.yaml").out.splitlines()
    assert first.startswith(f"The references are from cloudrender 0.1.0, and this is {cloudrender.__version__}")
    assert first.endswith("cloudrender test clip.yaml --update")
    assert second.startswith("passed")
    assert html.escape(first) in Path("renders/test-report.html").read_text()
    assert run("test", "clip.yaml", "--update").status == run("test", "clip.yaml").status == 0


def test_stamped_frames_are_joined_at_their_own_rate_and_length(run, copied):
    assert run("encode", "frames", "-o", "joined.mp4").status == 0
    (copied / "frames/clip.0002.png").unlink()
    assert "missing: frame 2" in run("encode", "frames", "-o", "joined.mp4").err


@pytest.mark.parametrize("output", ["frames/clip.####.png", "clip.exr", "clip.mp4"])
def test_stamped_files_are_known_as_ours_and_as_this_scenes(run, copied, output):
    file = copied / output.replace("####", "0001")
    old = read_stamp(file)
    assert run("render", "clip.yaml", "-o", output).status == 0
    assert old.scene == read_stamp(file).scene != ""


def test_commands_keep_their_flags():
    commands = typer.main.get_command(app).commands
    for name, flags in json.loads((RELEASED / "commands.json").read_text()).items():
        assert {flag for parameter in commands[name].params for flag in parameter.opts} >= set(flags)


def test_python_names_take_the_same_arguments():
    inspect.signature(cloudrender.load_scene).bind(path="", overrides=())
    inspect.signature(cloudrender.scene_from_mapping).bind(mapping={}, folder=None, overrides=())
    scene = cloudrender.load_scene(RELEASED / "clip.yaml", ["output.size=8x4"])
    assert isinstance(scene, cloudrender.Scene) and scene.frame_count == 2
    assert cloudrender.render_frame(scene=scene, frame=2, encoding="srgb16", device=None).shape == (4, 8, 3)
    assert {cloudrender.InputError, cloudrender.MachineError} <= set(cloudrender.CloudrenderError.__subclasses__())
    assert isinstance(cloudrender.__version__, str)
