import base64
import io
import shutil
import subprocess

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image, ImageSequence
from playwright.sync_api import sync_playwright

from cloudrender.output.codecs import choose_codec
from cloudrender.output.png import Shape, encode_png
from cloudrender.output.stamp import Stamp, read_stamp
from cloudrender.output.video import Video

COLOURS = np.array([(70, 130, 220), (220, 90, 40), (250, 250, 250)])
STAMP = Stamp("s" * 24, "f" * 23, frame_count=1_000_000, fps=30000 / 1001)


def write(path, size, codec=None, alpha=None, colours=COLOURS):
    """One flat frame of each colour."""
    codec = choose_codec(path, codec)
    video = Video(path, codec, Shape(*size, alpha is not None), STAMP, overwrite=False)
    video.check()
    with video.encoding() as feed:
        for colour in colours:
            pixel = np.array([*colour, *([alpha] if alpha else [])])
            pixel = (pixel * 257).astype(np.uint16) if codec.deep else pixel.astype(np.uint8)
            feed(encode_png(np.tile(pixel, (size[1], size[0], 1))))


def ffmpeg(*arguments):
    return subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), *map(str, arguments)], capture_output=True, check=True)


def read(path, size):
    """[frame, row, column, RGBA], and ffmpeg's description of the file."""
    if path.suffix in (".gif", ".webp"):
        return np.array([frame.convert("RGBA") for frame in ImageSequence.Iterator(Image.open(path))]), ""
    decoder = ["-c:v", "libvpx-vp9"] if path.suffix == ".webm" else []  # ffmpeg's own drops alpha
    exact = ["-vf", "scale=flags=accurate_rnd+full_chroma_int,format=rgba"]
    done = ffmpeg("-xerror", *decoder, "-i", path, *exact, "-f", "rawvideo", "-")
    return np.frombuffer(done.stdout, np.uint8).reshape(-1, size[1], size[0], 4), done.stderr.decode()


@pytest.mark.parametrize(
    ("name", "codec", "size", "described"),
    [
        ("a.mp4", None, (50, 34), ["h264", "yuv420p(tv, bt709", "29.97 fps"]),
        ("a.mp4", None, (2, 2), ["h264"]),
        ("a.mp4", "h265", (18, 16), ["hevc", "hvc1", "(tv, bt709"]),
        ("a.mov", None, (33, 17), ["prores (4444)", "bt709"]),
        ("a.webm", None, (33, 17), ["vp9", "(tv, bt709"]),
        ("a.gif", None, (33, 17), []),
        ("a.webp", None, (33, 17), []),
    ],
)
def test_size_frames_colours_and_stamp_survive(tmp_path, name, codec, size, described):
    write(tmp_path / name, size, codec)
    frames, description = read(tmp_path / name, size)
    assert frames.shape == (3, size[1], size[0], 4)
    assert np.abs(frames[..., :3] - COLOURS[:, None, None]).max() <= 3
    assert all(words in description for words in described)
    assert read_stamp(tmp_path / name) == STAMP


@pytest.mark.parametrize("name", ["a.mov", "a.webm", "a.webp"])
def test_alpha_survives(tmp_path, name):
    write(tmp_path / name, (33, 17), alpha=100)
    frames, _ = read(tmp_path / name, (33, 17))
    assert np.abs(frames - np.c_[COLOURS, [100] * 3][:, None, None]).max() <= 3


@pytest.mark.parametrize("name", ["a.mp4", "a.gif"])
def test_without_alpha_the_picture_is_laid_over_black(tmp_path, name):
    write(tmp_path / name, (32, 16), alpha=102)
    frames, _ = read(tmp_path / name, (32, 16))
    assert np.abs(frames[..., :3] - 0.4 * COLOURS[:, None, None]).max() <= 3


@pytest.mark.parametrize(("name", "codec"), [("a.mp4", None), ("a.mp4", "h265"), ("a.mov", None), ("a.webm", None)])
def test_a_player_that_honours_the_transfer_tag_shows_the_tones_of_a_png(tmp_path, name, codec):
    write(tmp_path / name, (32, 16), codec, colours=[(32, 32, 32)])
    to_screen = "scale=out_transfer=iec61966-2-1,format=rgb24"
    shown = ffmpeg("-i", tmp_path / name, "-vf", to_screen, "-f", "rawvideo", "-").stdout
    assert np.frombuffer(shown, np.uint8) == pytest.approx(32, abs=2)


def test_a_copy_made_by_another_program_is_not_ours(tmp_path):
    write(tmp_path / "a.mp4", (32, 16))
    ffmpeg("-i", tmp_path / "a.mp4", "-c", "copy", tmp_path / "b.mp4")
    assert read_stamp(tmp_path / "b.mp4") is None


PLAY = """async source => {
    const video = Object.assign(document.createElement("video"), {src: source, muted: true});
    document.body.replaceChildren(video);
    await new Promise((ended, failed) => { video.onended = ended; video.onerror = failed; video.play(); });
    const {transfer} = new VideoFrame(video).colorSpace;
    return [video.videoWidth, video.videoHeight, video.getVideoPlaybackQuality().totalVideoFrames, transfer];
}"""


def test_a_browser_plays_mp4_and_webm_to_the_end_in_the_tones_of_a_png(tmp_path):
    program = next(filter(None, map(shutil.which, ["chromium", "chromium-browser", "google-chrome"])), None)
    assert program, "Chromium is not installed; `make test` installs it"
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(executable_path=program, args=["--disable-gpu", "--disable-quic"])
        page = browser.new_page()
        for kind in ("mp4", "webm"):
            write(tmp_path / f"a.{kind}", (100, 54), colours=[(32, 32, 32)] * 3)
            source = f"data:video/{kind};base64,{base64.b64encode((tmp_path / f'a.{kind}').read_bytes()).decode()}"
            assert page.evaluate(PLAY, source) == [100, 54, 3, "iec61966-2-1"]
            shown = Image.open(io.BytesIO(page.locator("video").screenshot())).convert("RGB").getpixel((50, 27))
            assert shown == pytest.approx((32, 32, 32), abs=1)
