import json
import shutil
import subprocess
import sys
import threading
import tracemalloc
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import OpenEXR
import pytest
from PIL import Image

import cloudrender
from cloudrender.batch import run
from cloudrender.batch.job import Picture
from cloudrender.batch.plan import Options, plan
from cloudrender.batch.progress import Progress
from tests.batch.files import contents, names


def test_a_frame_alone_is_the_frame_of_the_sequence_and_of_python(render):
    render("out/a.%04d.png")
    render("alone.png", "--frames=4")
    assert Path("alone.png").read_bytes() == Path("out/a.0004.png").read_bytes()
    scene = cloudrender.load_scene("scene.yaml")
    assert np.array_equal(cloudrender.render_frame(scene, 4), Image.open("alone.png"))
    assert not np.array_equal(cloudrender.render_frame(scene, 5), Image.open("alone.png"))


def test_python_refuses_what_the_command_line_would():
    scene = cloudrender.load_scene("scene.yaml")
    for mistake in ({"frame": 0}, {"frame": 7}, {"encoding": "jpeg"}):
        with pytest.raises(cloudrender.InputError):
            cloudrender.render_frame(scene, **mistake)
    with pytest.raises(TypeError, match="load_scene"):
        cloudrender.render_frame("scene.yaml")


def test_exr_holds_luminance_alpha_and_layers(render):
    render("a.exr", "--set=camera.exposure=none")
    assert OpenEXR.File("a.exr").channels()["RGB"].pixels == pytest.approx(30, rel=0.02)
    render("b.exr", "--layers", "--set=output.transparent=true")
    channels = OpenEXR.File("b.exr", separate_channels=True).channels()
    assert set(channels) == {*"RGBA", "depth.Z", "cloud_opacity.Y", "ground_shadow.Y"}
    assert not channels["A"].pixels.any()


def test_png_depth_and_alpha_follow_the_options(render):
    render("a.png", "--bit-depth=16", "--set=output.transparent=true")
    bits, colour_type = Path("a.png").read_bytes()[24:26]
    assert (bits, colour_type) == (16, 6)


def test_outputs_are_named_after_their_scenes(cli):
    shutil.copy("scene.yaml", "take #.yaml")
    cli("render", "scene.yaml")
    cli("render", "take #.yaml", "--frames=2")
    assert names("renders") == ["scene.mp4", "take #.png"]
    assert imageio_ffmpeg.count_frames_and_secs("renders/scene.mp4")[0] == 6
    cli("render", "scene.yaml", "take #.yaml", "-o", "out/{scene}.##.png", "--frames=1,3")
    assert names("out") == ["scene.01.png", "scene.03.png", "take #.01.png", "take #.03.png"]


def test_no_scene_renders_until_all_are_known_to_be_good(cli):
    Path("bad.yaml").write_text("cameraa: {}")
    Path("worse.yaml").write_text("skyy: {}")
    err = cli("render", "scene.yaml", "bad.yaml", "worse.yaml", status=2).err
    assert "cameraa" in err and "skyy" in err
    shutil.copy("scene.yaml", "twin.yaml")
    assert "would both go to a.mp4" in cli("render", "scene.yaml", "twin.yaml", "-o", "a.mp4", status=2).err
    assert not any(Path().glob("**/*.mp4"))


@pytest.mark.parametrize(
    "stem", ["my clip", "100%", "100%done", "a%sb", "http:x", "-dash", "Wolken über 雲", "n" * 250]
)
def test_odd_names_are_taken_as_written(render, stem):
    for suffix in (".MP4", ".exr"):
        render(stem + suffix, "--frames=1")
    assert names() == sorted([f"{stem}.MP4", f"{stem}.exr", "scene.yaml"])


@pytest.mark.parametrize(
    ("arguments", "message"),
    [
        ("a.bmp", ".mp4"),
        ("a.png --frames=1-2", "a.####.png"),
        ("a.mp4 --frames=0-2", "count from 1"),
        ("a.mp4 --frames=5-9", "ends at frame 6, before frames 7-9"),
        ("a.mp4 --set=output.size=[33,33]", "34x34"),
        ("a.mp4 --codec=vp9", "h264 or h265"),
        ("a.gif --set=output.fps=60", "50 frames a second"),
        ("a.png --layers", ".exr"),
        ("a.exr --bit-depth=8", "16 or 32 bits"),
        ("a.png --codec=h265", "videos"),
        ("a.mp4 --device=99", "device 99"),
        ("a.png --workers=2 --scheduler=tcp://127.0.0.1:1", "not both"),
    ],
)
def test_mistakes_are_refused_with_a_remedy(render, arguments, message):
    result = render(*arguments.split(), status=2)
    assert message in result.err
    assert result.events[-1]["exit_status"] == 2
    assert names() == ["scene.yaml"]


def test_json_progress_counts_kept_frames_too(render):
    render("a.#.png", "--frames=1-2")
    events = [event for event in render("a.#.png").events if event["event"] != "note"]
    assert [event["event"] for event in events] == ["start", *["frame"] * 4, "finish"]
    assert [(event["done"], event["total"]) for event in events[:-1]] == [(done, 6) for done in range(2, 7)]
    assert (events[1]["seconds_left"], events[-2]["seconds_left"]) == (None, 0)
    assert {event["version"] for event in events} == {1}


def test_progress_is_a_bar_only_on_a_terminal(cli, monkeypatch):
    plain = cli("render", "scene.yaml", "-o", "a.#.png").err
    assert "6/6 done, 0:00:00 left" in plain
    assert "\x1b" not in plain and "\r" not in plain
    monkeypatch.setenv("TERM", "xterm")
    monkeypatch.setattr(sys.stderr, "isatty", lambda: True)
    bar = cli("render", "scene.yaml", "-o", "[b].#.png").err
    assert "━" in bar and "left" in bar and "[b]" in bar


def test_profile_and_debug_show_each_pass(cli, render):
    render("a.png")
    passes = next(event["passes"] for event in render("a.png", "--profile").events if event["event"] == "frame")
    table = cli("render", "scene.yaml", "-o", "a.png", "--profile", "--debug=passes").out
    assert passes and all(name in table for name in passes)
    (display,) = Path("passes").glob("scene.0001.display-display.png")
    assert Image.open(display).size == (64, 36)


def test_a_frame_is_written_while_the_next_renders():
    (task,) = plan([(Path("scene.yaml"), cloudrender.load_scene("scene.yaml"))], Options("a.#.png", frames="1-2"))
    second_is_rendering = threading.Event()

    def first():
        assert second_is_rendering.wait(30)
        return Picture(1, b"1", {}, {})

    def source(job, numbers, note):
        yield first
        second_is_rendering.set()
        yield lambda: Picture(2, b"2", {}, {})

    run.run(task, Options(""), source, Progress())
    assert contents(".").items() >= {("a.1.png", b"1"), ("a.2.png", b"2")}


def test_memory_does_not_grow_with_the_number_of_frames(render):
    def peak_bytes(frames):
        tracemalloc.start()
        render(f"{frames}/a.#.exr", f"--set=output.frames={frames}", "--set=output.size=[256,144]")
        peak = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak

    frame_bytes = 256 * 144 * 12
    assert peak_bytes(4) + 4 * frame_bytes > peak_bytes(40)


@pytest.mark.parametrize("arguments", [["--help"], ["check", "scene.yaml"]])
def test_quick_commands_import_nothing_heavy(arguments):
    done = subprocess.run([sys.executable, "-Ximporttime", "-m", "cloudrender", *arguments], capture_output=True)
    imported = {line.rpartition(b"|")[2].strip().decode() for line in done.stderr.splitlines()}
    assert done.returncode == 0 and "typer" in imported
    assert not imported & {"numpy", "moderngl", "PIL", "rich", "OpenEXR", "fileseq", "distributed", "jinja2"}


def test_info_schema_and_version(cli):
    assert "device 0:" in cli("info").out
    assert "clouds" in json.loads(cli("schema").out)["properties"]
    assert cloudrender.__version__ in cli("--version").out


def test_a_machine_without_gl_is_told_what_to_install(monkeypatch):
    monkeypatch.setenv("__EGL_VENDOR_LIBRARY_FILENAMES", "no-such-driver.json")
    done = subprocess.run([sys.executable, "-m", "cloudrender", "render", "scene.yaml"], capture_output=True, text=True)
    assert done.returncode == 3
    assert "libegl1" in done.stderr and "Traceback" not in done.stderr
