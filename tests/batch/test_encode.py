from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

from cloudrender.batch.ranges import describe_frames, parse_frames
from cloudrender.errors import InputError


def decoded(path):
    about, *frames = imageio_ffmpeg.read_frames(path)
    return about["fps"], frames


@pytest.mark.parametrize(
    ("text", "numbers"),
    [("7", [7]), ("1-3,20-24x2", [1, 2, 3, 20, 22, 24]), ("3-1", [3, 2, 1]), (" 1 - 2, 2 ", [1, 2]), ("007", [7])],
)
def test_ranges(text, numbers):
    assert parse_frames(text) == numbers


@pytest.mark.parametrize("text", ["", ",", "one", "1 2", "1.5", "1-", "1-9x0", "1-#", "1..5", "1-99999999999"])
def test_bad_ranges(text):
    with pytest.raises(InputError, match="--frames"):
        parse_frames(text)


def test_a_long_list_of_frames_is_described_briefly():
    text = describe_frames(n * n for n in range(1, 1001))
    assert len(text) < 250 and "1000 in all" in text


def test_a_split_job_joins_into_the_video_of_a_single_run(cli, render):
    for share in ("1-6x2", "2-6x2"):
        render("out/a.####.png", f"--frames={share}", "--set=output.fps=30")
    cli("encode", "out", "-o", "joined.mp4")
    render("direct.mp4", "--set=output.fps=30")
    fps, frames = decoded("joined.mp4")
    assert (fps, len(frames)) == (30, 6)
    assert frames == decoded("direct.mp4")[1]


def test_every_gap_and_stray_is_named(cli, render):
    render("a.%d.png", "--frames=2-5")
    render("a.%d.png", "--frames=3", "--set=camera.exposure=11", "--overwrite")
    Path("a.4.png").write_bytes(Path("a.4.png").read_bytes()[:-20])
    err = cli("encode", "a.%d.png", "-o", "a.mp4", status=2).err
    assert "missing: frames 1,6" in err
    assert "another scene, asset or setting than frame 2: frame 3" in err
    assert "damaged: frame 4" in err
    assert not Path("a.mp4").exists()
    cli("encode", "a.%d.png", "-o", "a.mp4", "--frames=2,5")
    assert len(decoded("a.mp4")[1]) == 2


def test_frames_of_other_programs_can_be_joined(cli):
    for number, mode in enumerate(["RGB", "L", "P"], 1001):
        Image.new("RGB", (32, 16), (102, 102, 102)).convert(mode).save(f"shot_{number}.png")
    cli("encode", ".", "-o", "a.mp4", "--fps=30000/1001")
    fps, frames = decoded("a.mp4")
    assert (fps, len(frames)) == (29.97, 3)
    assert np.frombuffer(b"".join(frames), np.uint8) == pytest.approx(102, abs=3)
    Image.new("RGB", (16, 16)).save("shot_1004.png")
    assert "not the size of frame 1001: frame 1004" in cli("encode", ".", "-o", "a.mp4", status=2).err


def test_what_cannot_be_joined_is_explained(cli, render):
    assert "no numbered" in cli("encode", ".", "-o", "a.mp4", status=2).err
    assert "no files like" in cli("encode", "b.#.png", "-o", "a.mp4", status=2).err
    render("a.#.exr")
    assert "only PNG" in cli("encode", ".", "-o", "a.mp4", status=2).err
    render("a.#.png")
    assert "several sequences" in cli("encode", ".", "-o", "a.mp4", status=2).err
    assert "--fps" in cli("encode", "a.#.png", "-o", "a.mp4", "--fps=fast", status=2).err
