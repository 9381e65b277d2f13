"""Past a limit a scene is refused, and it can neither run code nor fetch anything."""

import os
import struct
import subprocess
import sys
import zipfile
import zlib

import numpy as np
import pytest
from PIL import Image

from cloudrender.scene import limits
from cloudrender.scene.load import scene_from_mapping
from cloudrender.scene.problems import SceneError

GRID = "clouds: [{{type: grid, file: {}}}]"
LAUGHS = "a0: &a0 [x, x]\n" + "".join(f"a{n + 1}: &a{n + 1} [{f'*a{n}, ' * 9}]\n" for n in range(12))
ALIAS_TOWER = "a0: &a0 x\n" + "".join(f"a{n + 1}: &a{n + 1} [*a{n}]\n" for n in range(200))


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("#" * (limits.MAX_SCENE_BYTES + 1), "larger than 1 MiB"),
        ("a: " + "[" * 100_000, "nested more than 32"),
        (ALIAS_TOWER, "nested more than 32"),
        (LAUGHS, "aliases are expanded"),
        (f"a: &a {'x' * 500_000}\nb: [{'*a, ' * 100}]", "aliases are expanded"),
        ("a: &a [*a]", "no finished anchor"),
        (f"clouds: [{'slab, ' * (limits.MAX_LAYERS + 1)}]", f"the limit is {limits.MAX_LAYERS}"),
        (f"render: {{samples: {limits.MAX_SAMPLES + 1}}}", f"at most {limits.MAX_SAMPLES}"),
        (f"clouds: [{'cumulonimbus, ' * 5} fog, cirrus, stratus]", "clouds: what falls from a cloud counts as a layer"),
        (f"clouds: [{'{spreading: 0.5}, ' * 7}]", "as does its `spreading`, which makes 14"),
        ("output: {size: 10x4097}\nrender: {reprojection: 2}", "2: render.reprojection: reprojection works up to 4096"),
        ("test: {size: 4097x10}\nrender: {reprojection: 2}", "1: test.size: reprojection works up to 4096"),
        ("output: {size: 16385x10}", "at most 16384"),
        ("output: {duration: 100 h}", "the limit is 1,000,000"),
        ("output: {duration: 1 h}\ntime: {speed: 1e6}", "more than 10 years"),
        ("render: {seed: " + "9" * 10_000 + "}", "render.seed"),
        (GRID.format("'https://example.invalid/a.npy'"), "is a URL"),
        ("extends: https://example.invalid/a.yaml", "is a URL"),
    ],
    ids=lambda text: text[:30],
)
def test_limits(refusal, text, cause):
    message = refusal(text)
    assert cause in message
    assert len(message) < 300


def test_scenes_at_the_limits_load(load):
    keys = ", ".join(f"{n}: [{n}, 0, 2]" for n in range(limits.MAX_KEYFRAMES))
    scene = load(f"output: {{size: 16384x8192}}\ncamera: {{position: {{{keys}}}}}\nclouds: [{'slab, ' * 8}]")
    assert scene.camera.position.at(1234.5) == pytest.approx((1234.5, 0, 2))
    assert load("output: {size: 4096x4096}\nrender: {reprojection: 8}").render.reprojection == 8
    assert len(load(f"clouds: [{'cumulonimbus, ' * 4}{'{type: cumulonimbus, rain: 0}, ' * 4}]").clouds) == 8


def test_a_wide_tree_of_extends_is_refused(refusal, tmp_path):
    for level in range(8):
        (tmp_path / f"{level}.yaml").write_text(f"extends: [{f'{level + 1}.yaml, ' * 10}]")
    (tmp_path / "8.yaml").write_text("")
    assert "more than 16 files" in refusal("extends: 0.yaml")


def test_a_mapping_that_holds_itself_is_refused():
    mapping = {}
    mapping["camera"] = mapping
    with pytest.raises(SceneError, match="nested"):
        scene_from_mapping(mapping)


def test_tags_run_nothing(refusal, tmp_path):
    call = f"!!python/object/apply:os.mkdir ['{tmp_path}/ran']"
    assert "is not allowed" in refusal(f"sun: {call}")
    assert "is not allowed" in refusal("", f"sun={call}")
    assert not (tmp_path / "ran").exists()


@pytest.mark.parametrize("name", ["a.npy", "a.npz"])
@pytest.mark.parametrize(
    ("array", "cause"),
    [
        (np.full((1, 1, 1), None), "pickled"),
        (np.ones((2, 2, 2), complex), "real numbers"),
        (np.ones((4, 4)), "three axes"),
        (np.ones((0, 4, 4)), "none is empty"),
        (np.ones((1, 1, 2049)), "2048 a side"),
    ],
)
def test_bad_grids(refusal, tmp_path, name, array, cause):
    (np.save if name.endswith("npy") else np.savez_compressed)(tmp_path / name, array)
    assert cause in refusal(GRID.format(name))


@pytest.mark.parametrize(("side", "cause"), [(2000, "134,217,728 cells"), (20, "cut short")])
def test_grids_are_judged_by_their_headers(refusal, tmp_path, side, cause):
    with zipfile.ZipFile(tmp_path / "a.npz", "w") as archive, archive.open("a.npy", "w") as member:
        np.lib.format.write_array_header_2_0(member, {"descr": "<f4", "fortran_order": False, "shape": (side,) * 3})
    assert cause in refusal(GRID.format("a.npz"))


def test_files_that_are_no_grid(refusal, tmp_path):
    np.savez(tmp_path / "two.npz", np.ones((1, 1, 1)), np.ones((1, 1, 1)))
    (tmp_path / "cut.npz").write_bytes((tmp_path / "two.npz").read_bytes()[:100])
    os.mkfifo(tmp_path / "pipe.npy")
    assert "holds 2 arrays" in refusal(GRID.format("two.npz"))
    assert "cannot be read as" in refusal(GRID.format("cut.npz"))
    assert "numpy.save" in refusal(GRID.format("scene.yaml"))
    assert "not a regular file" in refusal(GRID.format("pipe.npy"))


@pytest.mark.parametrize("size", [(16385, 1), (12000, 12000), (100_000, 100_000)])
def test_pictures_are_judged_by_their_headers(refusal, tmp_path, size):
    path = tmp_path / "a.png"
    Image.new("L", (1, 1)).save(path)
    png = bytearray(path.read_bytes())
    png[16:24] = struct.pack(">II", *size)
    png[29:33] = struct.pack(">I", zlib.crc32(png[12:29]))
    path.write_bytes(png)
    assert "scale it down" in refusal("plate: {image: a.png}")


def test_postscript_is_no_picture(refusal, tmp_path):
    Image.new("L", (1, 1)).save(tmp_path / "a.png", "EPS")
    assert "cannot be read as a picture" in refusal("plate: {image: a.png}")


def test_loading_imports_nothing_heavy(tmp_path):
    np.save(tmp_path / "a.npy", np.ones((1, 1, 1)))
    (tmp_path / "a.yaml").write_text(GRID.format("a.npy"))
    program = "import sys, cloudrender; cloudrender.load_scene(sys.argv[1]); print(*sys.modules)"
    run = subprocess.run(
        [sys.executable, "-c", program, tmp_path / "a.yaml"], capture_output=True, text=True, check=True
    )
    assert not {"numpy", "PIL", "moderngl", "imageio"} & set(run.stdout.split())
