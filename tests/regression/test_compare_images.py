import json
import subprocess
import sys
from pathlib import Path

import numpy as np
import OpenEXR
import pytest
from PIL import Image

from cloudrender.regression.read import read_picture


def test_exit_status_and_reason(run, save, sky, patched):
    assert run("compare", save("a.png", sky), save("b.png", sky)).status == 0
    failed = run("compare", "a.png", save("c.png", patched))
    assert failed.status == 1
    assert "at x=21, y=13" in failed.out
    assert run("compare", "a.png", "c.png", "--mean=0.5", "--local=1").status == 0


def test_needs_no_gl(save, sky, tmp_path):
    script = "import sys; sys.modules['moderngl'] = None; from cloudrender.cli.main import main; main()"
    file = tmp_path / save("a.png", sky)
    assert subprocess.run([sys.executable, "-c", script, "compare", file, file], check=False).returncode == 0


@pytest.mark.parametrize("channels", [3, 4])
def test_sixteen_bit_png_keeps_every_bit(save, tmp_path, channels):
    pixels = np.random.default_rng(0).integers(0, 65536, (9, 7, channels), np.uint16)
    picture = read_picture(tmp_path / save("-50%d: ü.png", pixels))
    assert np.array_equal(np.round(np.dstack([picture.colour, picture.alpha]) * 65535)[..., :channels], pixels)


def test_one_picture_is_exact_in_every_png_form(run, save, sky):
    grey = sky[..., 0]
    save("rgb.png", np.dstack([grey] * 3))
    save("rgb16.png", np.dstack([grey * np.uint16(257)] * 3))
    Image.fromarray(grey * np.uint16(257)).save("grey16.png")
    for mode in "L", "LA", "P", "RGBA":
        Image.fromarray(grey).convert(mode).save(f"{mode}.png")
    for name in "rgb16", "grey16", "L", "LA", "P", "RGBA":
        assert run("compare", "rgb.png", f"{name}.png", "--exact").status == 0, name


def test_jpeg_is_turned_by_its_exif(run, save, sky):
    exif = Image.Exif()
    exif[0x0112] = 6
    Image.fromarray(np.rot90(sky)).save("a.jpg", quality=98, subsampling=0, exif=exif)
    assert run("compare", save("a.png", sky), "a.jpg", "--json=-").results[0]["metrics"]["psnr_db"] > 45


def write_exr(name, **channels):
    OpenEXR.File({"type": OpenEXR.scanlineimage}, channels).write(name)
    return name


def test_exr_above_white_is_not_clipped(run, save):
    light = np.full((16, 16, 3), 5000, np.float32)
    assert run("compare", save("a.exr", light), write_exr("half.exr", RGB=np.float16(light)), "--exact").status == 0
    assert run("compare", "a.exr", write_exr("grey.exr", Y=light[..., 0].copy()), "--exact").status == 0
    assert run("compare", "a.exr", save("b.exr", light * 1.26)).status == 1


def test_exr_layers_count(run):
    light, depth = np.ones((16, 16, 3), np.float32), np.full((16, 16), 2000, np.float32)
    depth[:4] = np.inf
    write_exr("a.exr", RGB=light, Z=depth)
    assert run("compare", "a.exr", write_exr("same.exr", RGB=light, Z=depth * 1.00001)).status == 0
    assert run("compare", "a.exr", write_exr("far.exr", RGB=light, Z=depth * 1.2)).status == 1
    assert "layers differs: expected Z, actual none" in run("compare", "a.exr", write_exr("flat.exr", RGB=light)).out


def test_what_cannot_be_measured_fails_and_says_so(run, save, sky):
    light = np.float32(sky)
    broken = light.copy()
    broken[3, 4] = np.nan
    cases = {
        "NaN": (save("a.exr", light), save("nan.exr", broken)),
        "size differs: expected 96x64, actual 96x60": (save("a.png", sky), save("short.png", sky[:60])),
        "expected sRGB, actual linear light": ("a.png", "a.exr"),
    }
    for reason, pair in cases.items():
        found = run("compare", *pair, "--html=report.html", "--json=-")
        assert found.status == 1
        assert reason in found.results[0]["reasons"][0]


@pytest.mark.parametrize(("name", "dtype"), [("a.png", np.uint8), ("a.png", np.uint16), ("a.exr", np.float32)])
@pytest.mark.parametrize("kept", [0, 0.02, 0.6])
def test_a_truncated_file_is_a_bad_input(run, save, sky, name, dtype, kept):
    data = save(name, sky.astype(dtype)).read_bytes()
    Path(f"cut-{name}").write_bytes(data[: int(len(data) * kept)])
    found = run("compare", name, f"cut-{name}", "--json=-")
    assert found.status == 2
    assert f"cut-{name}:" in found.results[0]["reasons"][0]


def test_bad_arguments(run, save, sky):
    save("a.png", sky)
    Path("lfs.png").write_text("version https://git-lfs.github.com/spec/v1\n")
    for arguments, message in [
        (["nowhere.png"], "nowhere.png: no such file"),
        (["."], "is a folder"),
        (["lfs.png"], "git lfs pull"),
        (["a.png", "--mean=nan"], "from 0 to 1"),
        (["a.png", "--error-map=a.png"], "among the pictures"),
    ]:
        found = run("compare", "a.png", *arguments)
        assert found.status == 2
        assert message in found.err


def test_error_map_is_bright_at_the_fault_and_never_stale(run, save, sky, patched):
    run("compare", save("a.png", sky), save("b.png", patched), "--error-map=map.png")
    brightness = np.asarray(Image.open("map.png")).mean(axis=2)
    assert brightness[17, 25] > 200
    assert brightness[50, 80] < 10
    assert run("compare", "a.png", save("short.png", sky[:60]), "--error-map=map.png").status == 1
    assert not Path("map.png").exists()


def test_reports_replace_reports_and_nothing_else(run, save, sky):
    reports = "--html=r.html", "--junit=r.xml", "--json=r.json", "--error-map=r.png"
    for _ in range(2):
        assert run("compare", save("a.png", sky), "a.png", *reports).status == 0
    Path("r.json").write_text("mine")
    assert run("compare", "a.png", "a.png", *reports).status == 2
    assert Path("r.json").read_text() == "mine"
    assert run("compare", "a.png", "a.png", *reports, "--overwrite").status == 0
    assert json.loads(Path("r.json").read_text())["passed"] is True
