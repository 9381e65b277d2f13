import shutil

import numpy as np
import pytest

from cloudrender.scene.identity import asset_paths, fingerprint, pack_scene, unpack_scene

SCENE = """
output: {frames: 9}
time: {start: 2026-06-21 18:30, end: sunset}
camera: {heading: {0: 350, 1: 10, ease: smooth}}
clouds: [{type: grid, file: a.npy}, {type: grid, file: a.npy}, {wind: {speed: 20}}]
"""


@pytest.fixture(autouse=True)
def grid(tmp_path):
    np.save(tmp_path / "a.npy", np.ones((2, 2, 2)))
    return tmp_path / "a.npy"


@pytest.mark.parametrize(
    "setting",
    ["render.seed=1", "camera.heading.ease=linear", "time.zone=UTC", "time.end=dusk", "wind.from=10", "output.fps=25"],
)
def test_what_changes_the_pixels_changes_the_fingerprint(load, setting):
    assert fingerprint(load(SCENE, setting)) != fingerprint(load(SCENE))


@pytest.mark.parametrize(
    "setting", ["test.size=8x8", "render.quality=standard", "time.start=2026-06-21T16:30Z", "clouds.0.file=b.npy"]
)
def test_nothing_else_does(load, grid, setting):
    shutil.copy(grid, grid.with_name("b.npy"))
    assert fingerprint(load(SCENE, setting)) == fingerprint(load(SCENE))


def test_an_asset_counts_by_its_content(load, grid):
    scene = load(SCENE)
    before = fingerprint(scene)
    np.save(grid, np.ones((2, 2, 3)))
    assert asset_paths(scene) == (grid,)
    assert fingerprint(scene) != before


def test_a_scene_travels_with_its_assets(load, grid, tmp_path_factory):
    scene, elsewhere = load(SCENE), tmp_path_factory.mktemp("elsewhere")
    text, files = pack_scene(scene)
    before = fingerprint(scene)
    for name, path in files.items():
        shutil.move(path, elsewhere / name)
    assert fingerprint(unpack_scene(text, elsewhere)) == before
    assert str(grid.parent) not in text
