import io
import subprocess
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import OpenEXR
import pytest
from PIL import Image

from cloudrender.errors import MachineError
from cloudrender.output import atomic
from cloudrender.output.exr import encode_exr, inspect_exr
from cloudrender.output.names import FramePattern
from cloudrender.output.png import encode_png, inspect_png
from cloudrender.output.stamp import KEY, Stamp, read_stamp

RANDOM = np.random.default_rng(0)


@pytest.mark.parametrize("shape", [(1, 1, 3), (5, 7), (5, 7, 4), (130, 16384, 3)])
def test_pillow_reads_back_8_bit_png(shape):
    pixels = RANDOM.integers(0, 256, shape, np.uint8)
    picture = Image.open(io.BytesIO(encode_png(pixels, {"note": "text"})))
    assert np.array_equal(picture, pixels)
    assert picture.text == {"note": "text"}


@pytest.mark.parametrize(("channels", "layout"), [(3, "rgb48le"), (4, "rgba64le")])
def test_ffmpeg_reads_back_16_bit_png(channels, layout):
    pixels = RANDOM.integers(0, 65536, (9, 11, channels), np.uint16)
    command = [imageio_ffmpeg.get_ffmpeg_exe(), *f"-i - -f rawvideo -pix_fmt {layout} -".split()]
    raw = subprocess.run(command, input=encode_png(pixels), capture_output=True, check=True).stdout
    assert raw == pixels.astype("<u2").tobytes()


def test_exr_keeps_the_sun_and_strided_arrays():
    pixels = (RANDOM.random((6, 5, 4), np.float32) * 2e9)[::-1, :, :3]
    channels = OpenEXR.File(io.BytesIO(encode_exr(pixels, layers={"depth": pixels[..., 1]}))).channels()
    assert np.array_equal(channels["RGB"].pixels, pixels)
    assert np.array_equal(channels["depth.Z"].pixels, pixels[..., 1])


@pytest.mark.parametrize(
    ("name", "encode", "dtype", "is_whole"),
    [("a.png", encode_png, np.uint8, inspect_png), ("a.exr", encode_exr, np.float32, inspect_exr)],
)
def test_a_file_cut_anywhere_is_known_to_be_cut(tmp_path, name, encode, dtype, is_whole):
    stamp = Stamp("scene", "form", frame=7, fps=30000 / 1001)
    data = encode(np.ones((20, 2, 3), dtype), {KEY: stamp.text()})
    path = tmp_path / name
    for length in range(1, len(data)):
        path.write_bytes(data[:length])
        assert not is_whole(path)
        assert read_stamp(path) in (None, Stamp(), stamp)
    path.write_bytes(data)
    assert is_whole(path)
    assert read_stamp(path) == stamp


@pytest.mark.parametrize(
    ("written", "seventh"),
    [
        ("a.%04d.png", "a.0007.png"),
        ("a.####.exr", "a.0007.exr"),
        ("%d.png", "7.png"),
        ("#1/%d/50% #_b.png", "#1/%d/50% 7_b.png"),
        ("a.png", None),
        ("100%done.png", None),
        ("take##2.png", None),
        ("a%20b.png", None),
    ],
)
def test_frame_patterns(written, seventh):
    pattern = FramePattern.parse(Path(written))
    assert (pattern and str(pattern.path(7))) == seventh


def test_a_pattern_finds_only_its_own_files(tmp_path):
    for name in ("a.01.png", "a.100.png", "a.1.png", "a.002.png", "axxx03.png", "a.04.png.bak"):
        (tmp_path / name).touch()
    assert FramePattern.parse(tmp_path / "a.##.png").numbers_on_disk() == [1, 100]


def test_a_failed_write_leaves_the_old_file_and_nothing_else(tmp_path):
    path = tmp_path / "a.png"
    atomic.write_bytes(path, b"old")
    with pytest.raises(MachineError), atomic.replacing(path) as partial:
        partial.write_bytes(b"ne")
        raise MachineError
    assert [file.read_bytes() for file in tmp_path.iterdir()] == [b"old"]


def test_a_write_outlasts_another_runs_sweep(tmp_path, monkeypatch):
    path = tmp_path / "a.png"

    def sweep_once(descriptor):
        monkeypatch.undo()
        atomic.sweep(tmp_path, [path])
        assert not any(tmp_path.iterdir())

    monkeypatch.setattr(atomic.os, "fsync", sweep_once)
    atomic.write_bytes(path, b"new")
    assert path.read_bytes() == b"new"
