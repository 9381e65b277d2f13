"""The rarer kinds of PNG and TIFF, and folders with files of other formats."""

import json
import struct
import subprocess
import sys
import zlib
from pathlib import Path

import imageio_ffmpeg
import numpy as np
import pytest
from PIL import Image

from cloudrender.output.png import encode_png
from cloudrender.passes import pictures
from cloudrender.regression.read import read_frames, read_picture

DEEP = np.random.default_rng(0).integers(0, 65536, (9, 7, 4), np.uint16)


def chunk(kind, body):
    return struct.pack(">I", len(body)) + kind + body + struct.pack(">I", zlib.crc32(kind + body))


def ffmpeg(*arguments):
    subprocess.run([imageio_ffmpeg.get_ffmpeg_exe(), "-v", "error", *arguments], check=True)


def rgba(picture):
    return np.dstack([picture.colour, picture.alpha])


@pytest.mark.parametrize("bits", [1, 2, 4, 8, 16])
def test_one_grey_may_be_transparent_at_any_depth(tmp_path, bits):
    row = np.packbits([int(bit) for grey in (0, 1, 1, 0) for bit in f"{grey:0{bits}b}"]).tobytes()
    chunks = {
        b"IHDR": struct.pack(">IIBBBBB", 4, 1, bits, 0, 0, 0, 0),
        b"tRNS": struct.pack(">H", 1),
        b"IDAT": zlib.compress(b"\0" + row),
        b"IEND": b"",
    }
    path = tmp_path / "a.png"
    path.write_bytes(b"\x89PNG\r\n\x1a\n" + b"".join(map(chunk, chunks, chunks.values())))
    assert read_picture(path).alpha.tolist() == [[1, 0, 0, 1]]
    assert (pictures.read_picture(path)[..., 3] > 0).tolist() == [[1, 0, 0, 1]]


def test_a_wrong_checksum_is_damage(run, sky):
    data = bytearray(encode_png(sky))
    data[-13] ^= 1
    Path("a.png").write_bytes(data)
    assert "a checksum is wrong" in run("compare", "a.png", "a.png").err


@pytest.mark.parametrize("name", ["a.png", "a.tif"])
def test_sixteen_bit_pictures_are_turned_once_by_their_exif(tmp_path, name):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(DEEP[..., 0]).copy()).save(tmp_path / name, exif=exif)
    assert np.array_equal(np.round(read_picture(tmp_path / name).colour[..., 0] * 65535), DEEP[..., 0])
    assert np.array_equal(pictures.read_picture(tmp_path / name)[..., 0], DEEP[..., 0])


def test_every_frame_of_a_sixteen_bit_animation_is_read(run, save):
    frames = [DEEP[..., :3], DEEP[..., 1:]]
    for number, frame in enumerate(frames):
        save(f"{number}.png", frame)
    ffmpeg("-i", "%d.png", "-f", "apng", "a.png")
    assert np.array_equal([np.round(frame.colour * 65535) for frame in read_frames(Path("a.png"))], frames)


def test_an_animation_blends_a_clear_frame_over_the_last(tmp_path):
    red, veil = Image.new("RGBA", (4, 4), "red"), Image.new("RGBA", (4, 4), (0, 0, 255, 102))
    red.save(tmp_path / "a.png", save_all=True, append_images=[veil], blend=1)
    _, blended = read_frames(tmp_path / "a.png")
    np.testing.assert_allclose(rgba(blended)[0, 0], (0.6, 0, 0.4, 1), atol=0.005)


@pytest.mark.parametrize(("channels", "compression"), [(1, "lzw"), (2, "raw"), (3, "lzw"), (4, "deflate")])
def test_a_tiff_keeps_all_sixteen_bits(run, save, channels, compression):
    pixels = DEEP[..., [0, 0, 0, 3]] if channels == 2 else DEEP[..., :channels]
    form = {1: "gray16le", 2: "ya16le", 3: "rgb48le", 4: "rgba64le"}[channels]
    Path("a.raw").write_bytes((DEEP[..., [0, 3]] if channels == 2 else pixels).astype("<u2").tobytes())
    ffmpeg("-f", "rawvideo", "-s", "7x9", "-pix_fmt", form, "-i", "a.raw", "-compression_algo", compression, "a.tif")
    assert run("compare", save("a.png", pixels), "a.tif", "--exact").status == 0
    assert run("compare", save("b.png", pixels ^ 1), "a.tif", "--exact").status == 1


def test_a_float_tiff_is_light_and_other_numbers_are_refused_by_name(run, save):
    light = DEEP[..., 0].astype(np.float32)
    Image.fromarray(light).save("a.tif")
    assert run("compare", save("a.exr", np.dstack([light] * 3)), "a.tif", "--exact").status == 0
    Image.fromarray(light.astype(np.int32)).save("b.tif")
    assert "32-bit signed TIFF with samples of this type is not supported" in run("compare", "b.tif", "b.tif").err


def test_folders_compare_tiff_and_name_what_they_leave_out(run):
    for folder, colour in ("old", "black"), ("new", "white"):
        Path(folder).mkdir()
        for name in "a.TIF", "b.bmp":
            Image.new("RGB", (9, 9), colour).save(f"{folder}/{name}")
    found = run("compare", "old", "new", "--json=r.json")
    note = "Not compared, for their format: old/b.bmp, new/b.bmp"
    assert found.status == 1
    assert "FAILED  a.TIF" in found.out and note in found.out
    assert json.loads(Path("r.json").read_text())["notes"] == [note]


def test_without_flip_only_measuring_a_difference_stops(run, save, sky, patched, monkeypatch):
    monkeypatch.setitem(sys.modules, "flip_evaluator", None)
    assert run("compare", save("a.png", sky), "a.png", "--html=r.html").status == 0
    stopped = run("compare", "a.png", save("b.png", patched))
    assert stopped.status == 3
    assert "pip install flip-evaluator" in stopped.err
