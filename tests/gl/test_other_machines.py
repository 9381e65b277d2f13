"""What other drivers do differently, brought about on this one."""

import os
import subprocess
import sys
from pathlib import Path

import numpy as np
import pytest

from cloudrender.errors import MachineError
from cloudrender.gl.audit import Audit
from cloudrender.gl.device import Device, choose_device
from cloudrender.gl.gpu import Gpu
from cloudrender.gl.snapping import snapping
from cloudrender.gl.source import assemble
from cloudrender.passes.ground.land import Land
from cloudrender.regression.metrics import measure
from cloudrender.regression.picture import Picture
from cloudrender.regression.plan import render_for_test
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state
from cloudrender.tolerance import Tolerance
from tests.support import evaluate

CHECK_SHADERS = Path(__file__).parents[2] / ".ci/check-shaders"
GPU = Device(0, "A GPU", "4.6", is_software=False)
SOFTWARE = Device(1, "llvmpipe", "4.5", is_software=True)


@pytest.fixture
def coarse_gpu():
    with snapping():
        made = Gpu()
    yield made
    made.release()


def test_tests_prefer_the_software_device():
    assert choose_device([GPU, SOFTWARE], None, prefer_software=True) == SOFTWARE
    assert choose_device([GPU, SOFTWARE], 0, prefer_software=True) == GPU
    assert choose_device([GPU], None, prefer_software=True) == GPU


def test_a_driver_with_too_old_a_gl_gives_way_to_llvmpipe():
    environment = {**os.environ, "GALLIUM_DRIVER": "softpipe"}  # it takes llvmpipe's place, as WSL's d3d12 does
    script = "from cloudrender.gl.gpu import Gpu; print(Gpu().device.renderer)"
    done = subprocess.run([sys.executable, "-c", script], env=environment, capture_output=True, text=True, check=True)
    assert done.stdout.startswith("llvmpipe")
    assert "softpipe offers only OpenGL 3.3" in done.stderr


def test_an_old_gl_is_not_taken_for_a_missing_mesa():
    with pytest.raises(MachineError, match=r"only OpenGL 4\.2.*LIBGL_ALWAYS_SOFTWARE=1"):
        choose_device([Device(0, "D3D12", "4.2", False, "D3D12 offers only OpenGL 4.2")], None)


def test_a_gl_error_is_raised_where_it_happens(gpu):
    with pytest.raises(MachineError, match="GL_INVALID_VALUE while making a texture of 1000000x1"):
        gpu.texture((1_000_000, 1))


def test_releasing_leaves_no_error_for_the_next_scene(gpu):
    for _ in range(2):
        assert evaluate(gpu, "common/math.glsl", "saturate(x.x)", [2])[0, 0] == 1
        gpu.release()


def test_a_device_with_few_samplers_is_told_so(gpu, tmp_path, monkeypatch):
    monkeypatch.setitem(gpu.context.info, "GL_MAX_TEXTURE_IMAGE_UNITS", 16)
    (tmp_path / "greedy.glsl").write_text("uniform sampler2D u_maps[16];\n")
    with pytest.raises(MachineError, match="more than the 16 textures"):
        evaluate(gpu, tmp_path / "greedy.glsl", "texture(u_maps[15], x.xy)", [0])


@pytest.mark.parametrize("axes", [2, 3])
def test_snapping_steps_a_plain_fetch_and_not_a_fine_one(coarse_gpu, tmp_path, axes):
    make = coarse_gpu.texture if axes == 2 else coarse_gpu.volume
    ramp = make((2, *[1] * (axes - 1)), 1, "f4", np.array([0, 1]))
    (tmp_path / "ramp.glsl").write_text(f'#include "common/filter.glsl"\nuniform sampler{axes}D u_ramp;\n')
    shares, place = np.linspace(0, 1, 1000), f"vec{axes}(0.25 + 0.5 * x.x)"
    both = f"textureLod(u_ramp, {place}, 0.0).r, fine_fetch(u_ramp, {place}).r, 0, 0"
    plain, fine, *_ = evaluate(coarse_gpu, tmp_path / "ramp.glsl", both, shares, {"u_ramp": ramp}).T
    np.testing.assert_allclose(plain, np.round(shares * 256) / 256, atol=1e-6)
    np.testing.assert_allclose(fine, shares, atol=1e-6)


def test_coarse_filtering_leaves_fields_and_heights_where_they_are(gpu, coarse_gpu):
    scene = scene_from_mapping({})
    places_m = np.linspace((500, 300), (900, 1000), 2000)
    site = "site_at(x.xy).bent_m, site_at(x.xy).altitude_m, 0"
    land = Land(gpu, scene.ground, "draft")
    inputs = land.inputs(frame_state(scene, 1))
    exact, coarse = (
        evaluate(on, "ground/terrain.glsl", site, places_m, inputs, land.defines) for on in (gpu, coarse_gpu)
    )
    np.testing.assert_allclose(coarse, exact, atol=0.02)


def test_coarse_filtering_leaves_clouds_within_the_default_tolerance():
    scene = scene_from_mapping(
        {"ground": "flat", "camera": {"pitch": 30}, "clouds": ["cumulus"], "test": {"size": [96, 54]}}
    )
    exact, coarse = (next(render_for_test(scene, [1], gpu_filtering=snaps))[1] for snaps in (False, True))
    metrics, _ = measure(Picture.from_pixels(exact), Picture.from_pixels(coarse))
    assert metrics.mean_flip < Tolerance.mean
    assert metrics.local_flip < Tolerance.local


def test_glslang_finds_what_mesa_lets_pass(tmp_path):
    shaders = {
        "sound": "uniform float u_used, u_unread; out float x; void main() { x = u_used; }",
        "hoisted": "uniform float u_kept; float copy = u_kept; out float x; void main() { x = 1.0; }",
        "wrong": "out float x;\nvoid main() { x = undeclared; }",
    }
    for name, text in shaders.items():
        (tmp_path / "a.glsl").with_stem(name).write_text(text)
        Audit(tmp_path, f"{name}.frag", assemble(tmp_path / f"{name}.glsl", {})).note(["u_used"])
    done = subprocess.run([sys.executable, CHECK_SHADERS, tmp_path], capture_output=True, text=True)
    assert done.returncode == 1
    assert "hoisted.frag keeps u_kept" in done.stderr
    assert "wrong.glsl:2" in done.stderr
    assert "sound" not in done.stderr.replace(str(tmp_path), "")
