import re
import subprocess
import sys

import numpy as np
import pytest

from cloudrender.cache import cached_array
from cloudrender.errors import InputError, MachineError
from cloudrender.gl.device import Device, choose_device
from cloudrender.resources import SHADERS
from tests.support import evaluate

SOFTWARE = Device(0, "llvmpipe", "4.5", is_software=True)
BROKEN = Device(1, "unknown", "unknown", is_software=False, problem="eglInitialize failed")
HARDWARE = Device(2, "A GPU", "4.6", is_software=False)


def test_hardware_is_preferred_and_a_broken_device_passed_over():
    devices = [SOFTWARE, BROKEN, HARDWARE]
    assert choose_device(devices, None) == HARDWARE
    assert choose_device(devices[:2], None) == SOFTWARE
    assert choose_device(devices, 0) == SOFTWARE
    with pytest.raises(MachineError, match="eglInitialize failed"):
        choose_device(devices, 1)
    with pytest.raises(InputError, match="cloudrender info"):
        choose_device(devices, 3)


@pytest.mark.parametrize("variable", ["GLCONTEXT_LINUX_LIBEGL", "__EGL_VENDOR_LIBRARY_FILENAMES"])
def test_a_machine_without_gl_is_told_what_to_install(tmp_path, monkeypatch, variable):
    (tmp_path / "scene.yaml").write_text("{}")
    monkeypatch.setenv(variable, str(tmp_path / "missing"))
    command = [sys.executable, "-m", "cloudrender", "render", tmp_path / "scene.yaml", "-o", tmp_path / "a.png"]
    done = subprocess.run(command, capture_output=True, text=True)
    assert done.returncode == 3
    assert "libegl1" in done.stderr and "Traceback" not in done.stderr


def test_a_compile_error_names_the_included_file_and_its_line(gpu, tmp_path):
    (tmp_path / "faulty.glsl").write_text('#include "common/math.glsl"\n\nfloat wrong() { return undeclared; }\n')
    with pytest.raises(MachineError, match=r"faulty\.glsl:3"):
        evaluate(gpu, tmp_path / "faulty.glsl", "wrong()", [0])


def test_too_many_textures_get_a_remedy(gpu, tmp_path):
    count = gpu.context.info["GL_MAX_TEXTURE_IMAGE_UNITS"]  # the probe reads one more
    (tmp_path / "greedy.glsl").write_text(f"uniform sampler2D u_maps[{count}];\n")
    with pytest.raises(MachineError, match="Use fewer layers"):
        evaluate(gpu, tmp_path / "greedy.glsl", f"texture(u_maps[{count - 1}], x.xy)", [0])


def test_rays_curve_with_the_planet(gpu):
    radius_m, heights_m = 6_371_000, np.array([2, 1000, 20_000.0])
    dips = 1.5 * np.sqrt(2 * heights_m / radius_m)
    centre_m = radius_m + heights_m
    exact_m = centre_m * np.sin(dips) - np.sqrt(radius_m**2 - (centre_m * np.cos(dips)) ** 2)
    rays = np.stack([heights_m, np.cos(dips), -np.sin(dips)], -1)
    found = evaluate(gpu, "common/planet.glsl", "distance_down_to(Ray(vec3(0, 0, x.x), vec3(x.y, 0, x.z)), 0.0)", rays)
    np.testing.assert_allclose(found[:, 0], exact_m, rtol=0.01)


def test_a_damaged_cache_entry_is_baked_again(tmp_path, monkeypatch):
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path))
    bakes = []

    def fetch(recipe="a"):
        return cached_array("table", recipe, lambda: bakes.append(1) or np.arange(100))

    fetch(), fetch()
    assert len(bakes) == 1
    (entry,) = tmp_path.iterdir()
    for damaged in (entry.read_bytes()[:-1] + b"x", entry.read_bytes()[:50], b""):
        entry.write_bytes(damaged)
        assert fetch().tolist() == list(range(100))
    fetch(), fetch("b")
    assert len(bakes) == 5


def test_an_unwritable_cache_only_costs_time(tmp_path, monkeypatch):
    (tmp_path / "file").touch()
    monkeypatch.setenv("CLOUDRENDER_CACHE", str(tmp_path / "file" / "cache"))
    assert cached_array("table", "a", lambda: np.ones(3)).sum() == 3


def test_work_groups_fill_a_vector_of_eight_along_x():
    """llvmpipe runs the rows of a group one after another, so a narrower one leaves lanes idle."""
    texts = [path.read_text() for path in SHADERS.rglob("*.*")]
    widths = [int(width) for text in texts for width in re.findall(r"(?:local_size_x =|GROUP_SIZE) (\d+)", text)]
    assert len(widths) > 10 and all(width % 8 == 0 for width in widths)
