import os
import re
import subprocess
import sys
import tomllib
import zipfile
from pathlib import Path

from PIL import Image

import cloudrender

ROOT = Path(__file__).parents[2]


def test_the_wheel_renders_away_from_the_checkout(tmp_path):
    subprocess.run([sys.executable, "-m", "hatchling", "build", "-t", "wheel", "-d", tmp_path], cwd=ROOT, check=True)
    (wheel,) = tmp_path.glob("*.whl")
    with zipfile.ZipFile(wheel) as archive:
        archive.extractall(tmp_path / "site")
        shipped = set(archive.namelist())
    assert {name.split("/")[0] for name in shipped} == {
        "cloudrender",
        f"cloudrender-{cloudrender.__version__}.dist-info",
    }
    assert not any("/references/" in name for name in shipped)
    assert "cloudrender/regression/reports/page.html" in shipped

    def run(*arguments):
        environment = {**os.environ, "PYTHONPATH": str(tmp_path / "site")}
        return subprocess.check_output([sys.executable, *arguments], cwd=tmp_path, env=environment, text=True)

    assert str(tmp_path) in run("-c", "from cloudrender.resources import SHADERS; print(SHADERS)")
    run("-m", "cloudrender", "new", "cumulus-timelapse")
    small = ["--set=output.size=[32,18]", "--quality=draft"]
    run("-m", "cloudrender", "render", "cumulus-timelapse.yaml", "-o", "a.png", *small)
    darkest, brightest = Image.open(tmp_path / "a.png").convert("L").getextrema()
    assert brightest - darkest > 20


def test_the_lock_file_pins_every_dependency_and_names_no_host():
    project = tomllib.loads((ROOT / "pyproject.toml").read_text())["project"]
    wanted = [project["dependencies"], *project["optional-dependencies"].values()]
    lock = (ROOT / "requirements.lock").read_text()
    pinned = {line.partition("==")[0] for line in lock.splitlines()}
    assert {re.match(r"[\w-]+", requirement)[0] for group in wanted for requirement in group} <= pinned
    assert "://" not in lock


def test_every_public_name_exists():
    assert all(hasattr(cloudrender, name) for name in cloudrender.__all__)
    assert not hasattr(cloudrender, "Renderer")


def test_the_manuals_python_example_runs(monkeypatch):
    monkeypatch.chdir(ROOT)
    names = {}
    exec(re.search(r"```python\n(.*?)```", (ROOT / "docs/python.md").read_text(), re.DOTALL)[1], names)
    assert (names["pixels"].shape, names["pixels"].dtype) == ((90, 160, 3), "uint8")
    assert names["luminance"].mean() > 100
