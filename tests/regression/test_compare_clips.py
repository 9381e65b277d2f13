import subprocess
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

LOSSLESS = ("-c:v", "libx264rgb", "-qp", "0")


def video(name, frames, *codec):
    height, width, channels = frames[0].shape
    source = ["-f", "rawvideo", "-s", f"{width}x{height}", "-pix_fmt", "rgb24" if channels == 3 else "rgba", "-i", "-"]
    command = [imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", *source, *(codec or LOSSLESS), f"file:{name}"]
    subprocess.run(command, input=np.stack(frames).tobytes(), check=True)
    return name


def statuses(found):
    return {result["name"]: result["status"] for result in found.results}


def test_folders_pair_by_name_and_name_what_is_missing_or_extra(run, save, sky, patched):
    for name in "1.png", "2.png", "deep/10.PNG":
        save(f"a/{name}", sky)
    save("b/1.png", sky)
    save("b/deep/10.PNG", patched)
    save("b/3.png", sky)
    save("b/.partial.png", sky)
    Path("b/notes.txt").write_text("not a picture")
    Path("b/deep/loop").symlink_to("..")
    found = run("compare", "a", "b", "--json=-", "--error-map=maps")
    assert found.status == 1
    assert statuses(found) == {"1.png": "passed", "2.png": "failed", "3.png": "failed", "deep/10.PNG": "failed"}
    assert [result["reasons"][0].split(":")[0] for result in found.results[1:3]] == ["missing", "extra"]
    assert list(Path("maps").rglob("*.png")) == [Path("maps/deep/10.PNG.flip.png")]


def test_empty_folders_never_pass(run, save, sky):
    Path("empty").mkdir()
    assert run("compare", "empty", "empty").status == 2
    assert run("compare", save("a/1.png", sky).parent, "empty").status == 1


def test_one_damaged_file_does_not_hide_the_others(run, save, sky, patched):
    for name, pixels in {"a/1.png": sky, "a/2.png": sky, "b/2.png": patched}.items():
        save(name, pixels)
    Path("b/1.png").write_text("damaged")
    found = run("compare", "a", "b", "--json=-")
    assert found.status == 2
    assert statuses(found) == {"1.png": "error", "2.png": "failed"}


def test_one_bad_frame_of_a_video_is_named(run, sky, patched):
    found = run("compare", video("a:%d.mp4", [sky] * 3), video("b.mp4", [sky, patched, sky]), "--json=-")
    assert found.status == 1
    assert statuses(found) == {"b.mp4 frame 1": "passed", "b.mp4 frame 2": "failed", "b.mp4 frame 3": "passed"}


def test_missing_and_extra_frames(run, sky):
    long, short = video("long.mp4", [sky] * 5), video("short.mp4", [sky] * 3)
    for pair, word in ((long, short), "missing"), ((short, long), "extra"):
        found = run("compare", *pair)
        assert found.status == 1
        assert "frames 4-5" in found.out
        assert word in found.out


def test_a_folder_meets_a_video_in_numeric_order(run, save, sky):
    frames = [np.roll(sky, 9 * index, axis=1) for index in range(3)]
    for number, pixels in enumerate(frames, 9):
        save(f"frames/{number}.png", pixels)
    assert run("compare", "frames", video("a.mp4", frames), "--exact").status == 0


@pytest.mark.parametrize(
    ("suffix", "codec"),
    [("webm", "-c:v libvpx-vp9 -pix_fmt yuva420p -lossless 1"), ("mov", "-c:v prores_ks -pix_fmt yuva444p10le")],
)
def test_a_videos_alpha_counts(run, sky, suffix, codec):
    clips = [
        video(f"{alpha}.{suffix}", [np.dstack([sky, np.full_like(sky[..., 0], alpha)])] * 2, *codec.split())
        for alpha in (255, 128)
    ]
    found = run("compare", *clips, "--json=-")
    assert found.status == 1
    assert found.results[0]["metrics"]["max_difference"] == pytest.approx(0.5, abs=0.01)


def test_an_animation_is_compared_past_its_first_frame(run, sky, patched):
    for name, second in ("a.gif", sky[::-1]), ("b.gif", patched):
        Image.fromarray(sky).save(name, save_all=True, append_images=[Image.fromarray(second)])
    found = run("compare", "a.gif", "b.gif", "--json=-")
    assert statuses(found) == {"b.gif frame 1": "passed", "b.gif frame 2": "failed"}


@pytest.mark.parametrize("suffix", ["mp4", "mkv"])
def test_a_truncated_video_fails_even_against_itself(run, suffix):
    noise = list(np.random.default_rng(0).integers(0, 256, (6, 32, 32, 3), np.uint8))
    file = Path(video(f"a.{suffix}", noise))
    assert run("compare", file, file).status == 0
    file.write_bytes(file.read_bytes()[: file.stat().st_size * 2 // 3])
    found = run("compare", file, file)
    assert found.status == 2
    assert "cannot be decoded" in found.err
