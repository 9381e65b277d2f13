"""The default tolerance on a real cumulus sky. benchmarks/tolerance.py does the same for every example scene."""

import os
import subprocess
import sys

import pytest

from cloudrender.regression.suite import Suite

SCENE = """
sun: {azimuth: 140, elevation: 40}
ground: flat
clouds: [{type: cumulus, coverage: 0.35}]
"""


def statuses(scene, *overrides, update=False):
    return [comparison.outcome.status for comparison in Suite([scene], update, "", overrides=overrides).run()]


@pytest.fixture(scope="module")
def scene(tmp_path_factory):
    path = tmp_path_factory.mktemp("scenes") / "cumulus.yaml"
    path.write_text(SCENE)
    assert statuses(path, update=True) == ["updated"]
    return path


@pytest.mark.parametrize(
    "change",
    [
        "clouds.0.coverage=0.38",
        "sun.elevation=43",
        "sun.azimuth=143",
        "camera.exposure_compensation=0.333",
        "render.seed=1",
    ],
)
def test_a_small_real_change_fails(scene, change):
    assert statuses(scene, change) == ["failed"]


def test_another_thread_count_and_vector_width_pass(scene):
    driver = {"LP_NUM_THREADS": "3", "LP_NATIVE_VECTOR_WIDTH": "128", "MESA_SHADER_CACHE_DISABLE": "true"}
    command = [sys.executable, "-m", "cloudrender", "test", scene, "--html", scene.with_suffix(".html")]
    done = subprocess.run(command, env=os.environ | driver, capture_output=True, text=True, check=False)
    assert done.returncode == 0, done.stdout + done.stderr
