import os
import subprocess
import sys
from pathlib import Path

import pytest

import cloudrender

ARRAYS = """
import os
import numpy as np
import pytest

LEVEL = int(os.environ["LEVEL"])

@pytest.mark.parametrize("label", ["a/b", "a:b"])
def test_fixed(assert_matches_reference, label):
    assert_matches_reference(np.full((9, 9), ord(label[1]), np.uint8), exact=True)

def test_changing(assert_matches_reference):
    assert_matches_reference(np.full((9, 9, 3), LEVEL, np.uint8), "loose", mean=1, local=1)
    assert_matches_reference(np.full((9, 9, 3), LEVEL * 10.0), "light")
"""
LOOK_ALIKES = """
import os
import numpy as np
import pytest
from PIL import Image

def test_palette(assert_matches_reference):
    picture = Image.new("P", (9, 9))
    picture.putpalette([int(os.environ["LEVEL"]), 0, 0])
    assert_matches_reference(picture)

@pytest.mark.parametrize("grey", [50, 200], ids=["a::b", "a.b"])
def test_ids(assert_matches_reference, grey):
    assert_matches_reference(np.full((9, 9), grey, np.uint8))

@pytest.mark.parametrize("name", ["b]", None], ids=["a", "a].b"])
def test_twins(assert_matches_reference, name):
    assert_matches_reference(np.zeros((9, 9), np.uint8), name)
"""
SCENE = """
import os

def test_sky(assert_matches_reference):
    sun = {"azimuth": 180, "elevation": int(os.environ["LEVEL"])}
    assert_matches_reference({"clouds": [], "sun": sun, "test": {"size": [32, 18]}})
"""


@pytest.fixture
def run_pytest(tmp_path):
    def run_pytest(source, *options, level=0):
        (tmp_path / "test_user.py").write_text(source)
        environment = os.environ | {
            "PYTEST_DISABLE_PLUGIN_AUTOLOAD": "1",
            "PYTHONPATH": str(Path(cloudrender.__file__).parents[1]),
            "LEVEL": str(level),
        }
        command = [sys.executable, "-m", "pytest", "-p", "cloudrender.regression.pytest_plugin", *options]
        return subprocess.run(command, cwd=tmp_path, env=environment, capture_output=True, text=True, check=False)

    return run_pytest


def test_a_run_that_does_not_use_it_imports_nothing_heavy(run_pytest):
    heavy = {"numpy", "PIL", "pydantic", "moderngl", "yaml", "typer", "flip_evaluator", "jinja2"}
    found = run_pytest(f"import sys\ndef test_it(): assert not {heavy} & set(sys.modules)")
    assert "1 passed" in found.stdout


def test_arrays_from_missing_reference_to_failure(run_pytest, tmp_path):
    missing = run_pytest(ARRAYS, level=100).stdout
    assert "3 failed" in missing
    assert "pytest test_user.py::test_changing --cloudrender-update" in missing

    assert "3 passed" in run_pytest(ARRAYS, "--cloudrender-update", level=100).stdout
    assert (tmp_path / "references/test_user/test_changing.light.exr").is_file()

    changed = run_pytest(ARRAYS, level=130).stdout
    assert "1 failed, 2 passed" in changed
    assert "test_changing.light: mean FLIP" in changed
    assert [file.name for file in tmp_path.rglob("*.html")] == ["test_changing.light.html"]


def test_a_palette_counts_and_no_two_checks_share_a_reference(run_pytest):
    made = run_pytest(LOOK_ALIKES, "--cloudrender-update", level=255).stdout
    assert "1 failed, 4 passed" in made
    assert "test_twins[a].b] would share the reference" in made
    changed = run_pytest(LOOK_ALIKES, "-k", "not twins", level=0).stdout
    assert "1 failed, 2 passed" in changed
    assert "test_palette: mean FLIP" in changed


def test_a_scene_is_rendered_and_compared(run_pytest):
    assert "1 passed" in run_pytest(SCENE, "--cloudrender-update", level=40).stdout
    changed = run_pytest(SCENE, level=3).stdout
    assert "1 failed" in changed
    assert "Differs from the reference: the scene's fingerprint" in changed
