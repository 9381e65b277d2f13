from pathlib import Path

import numpy as np
import pytest
import yaml
from typer.testing import CliRunner

from cloudrender.cli.main import app
from cloudrender.errors import InputError
from cloudrender.passes.media.named import procedural_media
from cloudrender.scene.load import load_scene
from cloudrender.timeline.clock import frame_state
from tests.support import evaluate

VALUES = np.random.default_rng(0).random((20, 3, 130)).astype(np.float32)
GRID = {"type": "grid", "file": "in.npy", "origin": [-100, 50, 900], "size": [1300, 30, 200], "extinction": 0.5}
BOX = ("--origin=-100,50,900", "--size=1.3km,30,200", "--cell=10")


def export(clouds, *options, **scene):
    np.save("in.npy", VALUES)
    Path("scene.yaml").write_text(yaml.safe_dump({"clouds": clouds, "ground": "flat", **scene}))
    return CliRunner().invoke(app, ["export", "scene.yaml", *options], catch_exceptions=False)


def test_layers_add_up_at_the_cells_centres():
    slab = {"type": "slab", "base": 1000, "top": 1020, "extinction": 2}
    export([GRID, slab], "-o", "a.npy", *BOX, camera={"position": [5000, 300, 2]})
    expected = 0.5 * VALUES
    expected[10:12] += 2
    assert np.load("a.npy").dtype == np.float32
    assert np.load("a.npy") == pytest.approx(expected, abs=0.003)


def test_a_sequence_of_vdbs_plays_back_as_it_was(grid):
    drifting = {**GRID, "wind": {"speed": 10, "from": 270}}
    for _ in range(2):  # its own files may be replaced
        export([drifting], "-o", "out/a.##.vdb", "--up=y", *BOX, output={"fps": 1, "frames": 3, "first_frame": 0})
    assert Path("out/a.00.vdb").exists()
    played = grid("out/a.##.vdb")
    assert (*played.spec.origin.at(0), *played.spec.size) == pytest.approx((-100, 50, 900, 1300, 30, 200))
    expected = np.pad(0.5 * VALUES, [(0, 0), (0, 0), (2, 0)])[..., :-2]
    assert played.densities(2) * played.spec.extinction.at(0) == pytest.approx(expected, abs=0.003)


def test_a_procedural_sky_comes_out_as_a_camera_there_sees_it(gpu):
    clouds = [{"type": "cumulus", "coverage": 0.6, "base": 1000, "top": 2400}]
    export(clouds, "-o", "a.npy", "--origin=16000,0,1000", "--size=2000,2000,1000", "--cell=200")
    # Coverage is measured where the camera starts, so it travels there.
    scene = load_scene(
        "scene.yaml", ["camera.position={0: [0,0,2], 1: [17000,1000,2]}", "time.speed=0", "output.fps=1"]
    )
    (medium,) = procedural_media(gpu, scene, 0, None)
    points_m = np.indices((5, 10, 10)).reshape(3, -1).T[:, ::-1] * 200 + (-900, -900, 1100)
    inputs = medium.prepare(frame_state(scene, 2)).inputs
    seen = evaluate(gpu, "media/medium.glsl", "medium_extinction(x.xyz, 0.0)", points_m, inputs, medium.defines)[:, 0]
    assert seen.sum() > 0
    assert np.abs(np.load("a.npy").ravel() - seen).sum() < 0.01 * seen.sum()


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["-o", "a.png"], ".vdb or .npy"),
        (["-o", "a.npy", "--cell=0.1"], "larger --cell"),
        (["-o", "a.npy", "--cell=0"], "--cell 0"),
        (["-o", "a.npy", "--size=1,2"], "--size 1,2"),
        (["-o", "a.npy", "--origin=nan,0,0"], "--origin"),
        (["-o", "a.npy", "--up=y"], "--up is for"),
        (["-o", "a.npy", "--frames=1-2"], "a.####.npy"),
        (["-o", "a.#.npy", "--frames=4"], "frame 4"),
        (["-o", "in.npy", "--overwrite"], "The scene reads"),
        (["-o", "mine.npy"], "--overwrite"),
        (["-o", "a.npy", "--set=clouds=[dome]"], "no volumetric layer"),
    ],
)
def test_mistakes_are_refused_before_anything_is_written(options, cause, folder):
    np.save("mine.npy", VALUES)
    with pytest.raises(InputError) as caught:
        export([GRID], *BOX, *options, output={"frames": 3})
    assert cause in str(caught.value)
    assert len(list(folder.iterdir())) == 3
