"""`cloudrender simulate`: what it writes, resuming, loops and refusals."""

import numpy as np
import pytest
from filelock import FileLock

from cloudrender.batch.progress import Progress
from cloudrender.cli.failures import Interrupted
from cloudrender.cli.simulate import simulate
from cloudrender.errors import InputError
from cloudrender.library.__main__ import CUTS, RECIPES
from cloudrender.scene.load import load_scene
from cloudrender.simulation import run
from cloudrender.simulation.recipe import load_recipe

RECIPE = """
grid: {cells: [16, 16, 16], cell: [100, 100, 100]}
air: {temperature: {0: 298, 500: 298, 1.6 km: 303}, humidity: {0: 80%, 500: 97%, 1600: 70%}, turbulence: 0.5}
surface: {heat: 300, evaporation: 900, patchiness: 1, patch_size: 500}
time: {spin_up: 6 min, duration: 8 min, interval: 30}
"""


@pytest.fixture
def recipe(tmp_path):
    (tmp_path / "day.yaml").write_text(RECIPE)
    return tmp_path / "day.yaml"


def snapshots(folder, name="excess"):
    return np.array([np.load(path) for path in sorted(folder.glob(f"{name}.*.npy"))], np.float32)


def test_it_writes_a_sequence_that_its_scene_plays(recipe, tmp_path):
    simulate(recipe, tmp_path / "out", progress="none")
    cloud, excess = snapshots(tmp_path / "out", "cloud"), snapshots(tmp_path / "out")
    assert cloud.shape == (17, 16, 16, 16)
    assert snapshots(tmp_path / "out", "velocity").shape == (17, 8, 8, 8, 3)
    assert 0.03 < cloud[np.abs(excess - 0.3) < 0.02].mean() < 0.1  # per metre, as cumulus of 0.3 g/kg has
    assert not cloud[excess < 0].any()
    layer = load_scene(tmp_path / "out/scene.yaml").clouds[0]
    assert (layer.size, layer.interval) == ((1600, 1600, 1600), 30)


def test_a_stopped_run_goes_on_to_the_same_result(recipe, tmp_path, monkeypatch):
    simulate(recipe, tmp_path / "whole", progress="none")
    done = []

    def stop_once(self, number, pass_seconds):
        done.append(number)
        if len(done) == 20:
            raise KeyboardInterrupt

    monkeypatch.setattr(run, "CHECKPOINT_WALL_S", 0)
    monkeypatch.setattr(Progress, "frame", stop_once)
    with pytest.raises(Interrupted):
        simulate(recipe, tmp_path / "parts", progress="none")
    for _ in range(2):
        simulate(recipe, tmp_path / "parts", progress="none")
    assert done == list(range(1, 30))
    assert np.array_equal(snapshots(tmp_path / "parts"), snapshots(tmp_path / "whole"))


def test_a_loop_steps_from_its_end_to_its_start_as_it_does_elsewhere(recipe, tmp_path):
    simulate(recipe, tmp_path / "loop", ["time.loop=0.6", "forcing.hold=5 min"], progress="none")
    excess = snapshots(tmp_path / "loop")
    steps = np.abs(excess - np.roll(excess, 1, 0)).mean((1, 2, 3))
    assert steps[0] < steps[1:].max() < 0.7 * np.abs(excess[0] - excess[6]).mean()


def test_nothing_of_another_run_or_of_the_user_is_lost(recipe, tmp_path):
    short = ["time={duration: 30}", "time.spin_up=0"]
    with pytest.raises(InputError, match="no simulation's"):
        simulate(recipe, tmp_path, short, restart=True, progress="none")
    simulate(recipe, tmp_path / "out", short, progress="none")
    for other in ("seed=1", "surface.heat={0: 300, 10 s: 0}"):
        with pytest.raises(InputError, match=r"another recipe.*--restart"):
            simulate(recipe, tmp_path / "out", [*short, other], progress="none")
    with FileLock(tmp_path / "out/unfinished/lock"), pytest.raises(InputError, match="Another run"):
        simulate(recipe, tmp_path / "out", short, restart=True, progress="none")
    assert len(snapshots(tmp_path / "out")) == 2


@pytest.mark.parametrize(
    ("old", "new", "message"),
    [
        ("heat:", "haet:", r"day\.yaml:4: surface\.haet: .*'heat'"),
        ("500: 298,", "500: 25,", r"day\.yaml:3: air\.temperature\.500: .*200"),
        ("[16, 16, 16]", "[16, 16, 15]", r"day\.yaml:2: grid\.cells: must be even"),
        ("interval: 30", "interval: 70", r"day\.yaml:5: time\.duration: .*whole number"),
        ("spin_up: 6 min", "loop: 0.5", r"day\.yaml:5: time\.spin_up: must be at least 240 s"),
    ],
)
def test_a_mistake_is_named_with_its_line(recipe, old, new, message):
    recipe.write_text(RECIPE.replace(old, new))
    with pytest.raises(InputError, match=message):
        load_recipe(recipe)


def test_each_run_of_the_library_has_its_recipe():
    assert {path.stem for path in RECIPES.glob("*.yaml") if load_recipe(path)} == set(CUTS)
