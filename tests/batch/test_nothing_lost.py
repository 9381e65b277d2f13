import os
import resource
import signal
from pathlib import Path

import psutil
import pytest
from PIL import Image

from cloudrender.batch import job
from cloudrender.errors import InputError
from cloudrender.frame import Request
from cloudrender.scene.load import load_scene
from tests.batch.files import LONG, contents, names

SEQUENCE = "out/a.####.png"
CHANGED = "--set=camera.exposure=11"


def fill_disk(process):
    resource.prlimit(process.pid, resource.RLIMIT_FSIZE, (100, 100))


def kill_encoder(process):
    (encoder,) = psutil.Process(process.pid).children()
    encoder.kill()


BLOWS = {
    "ctrl-c": (lambda process: process.send_signal(signal.SIGINT), 130),
    "terminate": (lambda process: process.terminate(), 130),
    "kill": (lambda process: process.kill(), -signal.SIGKILL),
    "full disk": (fill_disk, 3),
    "dead encoder": (kill_encoder, 3),
}


@pytest.mark.parametrize(
    ("name", "blow"),
    [("a.mp4", blow) for blow in ("ctrl-c", "kill", "full disk", "dead encoder")]
    + [("a.####.png", blow) for blow in ("terminate", "kill", "full disk")],
)
def test_a_broken_run_goes_on_and_gives_the_same_files(render, under_way, name, blow):
    strike, status = BLOWS[blow]
    process = under_way(f"out/{name}", LONG)
    strike(process)
    ended = process.finish()
    assert ended.status == status
    assert blow == "kill" or "the same command goes on" in ended.err
    assert not Path("out/a.mp4").exists()
    for frame in Path("out").glob("*.png"):
        Image.open(frame).load()

    assert min(render(f"out/{name}", LONG).frames, default=65) > 3
    render(f"unbroken/{name}", LONG)
    assert contents("out") == contents("unbroken")
    assert names("out") == names("unbroken")


@pytest.mark.parametrize("name", ["a.mp4", "a.####.png"])
def test_a_finished_output_outlives_an_unfinished_replacement(render, under_way, name):
    render(f"out/{name}", LONG)
    finished = contents("out")
    process = under_way(f"out/{name}", LONG, CHANGED)
    process.kill()
    process.finish()
    assert contents("out").items() >= finished.items()

    assert min(render(f"out/{name}", LONG, CHANGED).frames) > 3
    render(f"fresh/{name}", LONG, CHANGED)
    assert contents("out") == contents("fresh") != finished


def test_a_video_takes_no_frame_from_an_unfinished_run_of_another_scene(render, under_way):
    process = under_way("out/a.mp4", LONG)
    assert "Another run is writing" in render("out/a.mp4", LONG, status=2).err
    process.kill()
    process.finish()
    result = render("out/a.mp4", LONG, CHANGED)
    assert len(result.frames) == 64
    assert "its frames are not used" in result.notes
    assert names("out") == ["a.mp4"]


def test_twin_runs_that_replace_one_sequence_both_succeed(render, under_way):
    render(SEQUENCE, LONG)
    process = under_way(SEQUENCE, LONG, CHANGED)
    render(SEQUENCE, LONG, CHANGED)
    assert process.finish().status == 0
    render("fresh/a.####.png", LONG, CHANGED)
    assert contents("out") == contents("fresh")


@pytest.mark.parametrize("output", ["a.png", "a.exr", "a.mp4", SEQUENCE])
def test_a_finished_output_is_rendered_again_only_on_request(render, output):
    first = render(output).frames
    assert render(output).frames == []
    assert render(output, "--restart").frames == first != []


@pytest.mark.parametrize("suffix", ["png", "exr"])
def test_missing_and_damaged_frames_are_redone(render, suffix):
    render(f"out/a.%d.{suffix}")
    whole = contents("out")
    Path(f"out/a.2.{suffix}").unlink()
    Path(f"out/a.3.{suffix}").write_bytes(whole[f"a.3.{suffix}"][:-9])
    Path(f"out/a.4.{suffix}").write_bytes(b"")
    Path(f"out/a.5.{suffix}").write_bytes(whole[f"a.1.{suffix}"])
    assert render(f"out/a.%d.{suffix}").frames == [2, 3, 4, 5]
    assert contents("out") == whole


@pytest.mark.parametrize("change", [CHANGED, "--bit-depth=16", "--quality=draft"])
def test_stale_frames_are_not_left_among_new_ones_unasked(render, change):
    render(SEQUENCE, "--frames=1-3")
    before = contents("out")
    assert "frames 1-2 came from" in render(SEQUENCE, "--frames=3-6", change, status=2).err
    assert contents("out") == before
    assert "frames 1-2 came from" in render(SEQUENCE, "--frames=3-6", change, "--overwrite").notes


def test_frames_of_another_build_are_stale(render, monkeypatch):
    with monkeypatch.context() as patch:
        patch.setattr(job, "Stamp", lambda *given, stamp=job.Stamp, **named: stamp(*given, **named, code="other"))
        render(SEQUENCE)
    result = render(SEQUENCE)
    assert len(result.frames) == 6
    assert "another version" in result.notes


def test_a_changed_asset_makes_frames_stale(render, with_asset):
    render(SEQUENCE, "--frames=1-2")
    queued = job.Job.of(load_scene("scene.yaml"), Request())
    with_asset("red")
    assert render(SEQUENCE, "--frames=1-2").frames == [1, 2]
    with pytest.raises(InputError, match="has changed"):
        queued.check_unchanged()


@pytest.mark.parametrize(
    ("output", "file"), [("a.png", "a.png"), ("a.exr", "a.exr"), ("a.mp4", "a.mp4"), ("a.#.png", "a.4.png")]
)
def test_other_programs_files_need_overwrite(render, output, file):
    Path(file).write_bytes(b"precious")
    assert "--overwrite" in render(output, status=2).err
    assert names() == [file, "scene.yaml"]
    assert Path(file).read_bytes() == b"precious"
    render(output, "--overwrite")
    assert Path(file).read_bytes() != b"precious"


def test_a_file_that_appears_during_the_run_is_not_overwritten(render, under_way):
    process = under_way("a.mp4", LONG)
    Path("a.mp4").write_bytes(b"precious")
    assert process.finish().status == 2
    assert Path("a.mp4").read_bytes() == b"precious"
    assert render("a.mp4", LONG, "--overwrite").frames == []


@pytest.mark.parametrize("output", ["scene.yaml/a.mp4", "folder.png", "pipe.png", "n" * 300 + ".png"])
def test_an_unwritable_output_fails_before_the_first_frame(render, output):
    os.mkdir("folder.png")
    os.mkfifo("pipe.png")
    result = render(output, "--overwrite", status=2)
    assert "cannot write" in result.err
    assert [event["event"] for event in result.events] == ["error"]


def test_a_link_is_written_through(render):
    Path("link.png").symlink_to("elsewhere/a.png")
    render("link.png")
    assert Path("link.png").is_symlink()
    assert Image.open("elsewhere/a.png").size == (64, 36)


@pytest.mark.parametrize("script", ["exit 1", "cat > /dev/null"])
def test_an_encoder_that_makes_nothing_is_a_failure(render, monkeypatch, folder, script):
    (folder / "ffmpeg").write_text(f"#!/bin/sh\n{script}\n")
    (folder / "ffmpeg").chmod(0o755)
    monkeypatch.setenv("IMAGEIO_FFMPEG_EXE", str(folder / "ffmpeg"))
    assert "the encoder" in render("a.mp4", status=3).err
    assert not Path("a.mp4").exists()
