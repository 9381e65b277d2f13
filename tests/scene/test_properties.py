"""Seeded property tests. SCENE_FUZZ=50 tries fifty times as many examples."""

import os
from dataclasses import astuple

import numpy as np
import pytest
import yaml
from hypothesis import HealthCheck, Phase, assume, given, settings
from hypothesis import strategies as st

from cloudrender import render_frame
from cloudrender.resources import SCENES
from cloudrender.scene.identity import fingerprint, pack_scene, unpack_scene
from cloudrender.scene.load import load_scene, scene_from_mapping
from cloudrender.scene.model import Scene
from cloudrender.scene.problems import SceneError
from cloudrender.scene.shape import keys_of, sections_below
from cloudrender.timeline.clock import frame_state
from cloudrender.timeline.wind import drift_m
from tests.scene.strategies import valid_scenes, write_assets

TINY = ("output.size=12x8", "render.samples=1", "render.quality=draft")
SHIPPED = [path.read_text(encoding="utf-8") for path in sorted(SCENES.glob("*.yaml"))]
KEYS = sorted(
    {
        f"{path}.{key.name}".lstrip(".").replace("[]", ".0")
        for path, part in sections_below(Scene)
        for key in keys_of(part).values()
    }
)
SCRAPS = [
    *"{}[],:-#&*!|>?'\"\\/.%~\n\t 019e°",
    ": ",
    "- ",
    "<<: ",
    "&a ",
    "*a",
    "null",
    "true",
    "km",
    "2026-06-21",
    "18:30",
]
SCRAPS += ["sunset", "ease", "type", "value", "rgb(", "UTC", "9" * 400, "1e99", "{0: ", "extends: ", "²", "\ud800"]
SCRIBBLES = st.lists(st.sampled_from(SCRAPS) | st.text(max_size=2), max_size=8).map("".join)


def examples(count, **more):
    count *= int(os.environ.get("SCENE_FUZZ", 1))
    return settings(
        max_examples=count, derandomize=True, deadline=None, suppress_health_check=list(HealthCheck), **more
    )


@pytest.fixture(scope="module")
def folder(tmp_path_factory):
    return write_assets(tmp_path_factory.mktemp("assets"))


@st.composite
def damaged_scenes(draw):
    text = draw(st.sampled_from(SHIPPED))
    for _ in range(draw(st.integers(1, 3))):
        start = draw(st.integers(0, len(text)))
        text = text[:start] + draw(SCRIBBLES) + text[start + draw(st.integers(0, 6)) :]
    return text


def assert_scene_or_clear_error(path, overrides=()):
    try:
        scene = load_scene(path, overrides)
    except SceneError as error:
        assert error.problems
        for problem in error.problems:
            assert problem.file in (str(path), "--set")
            assert problem.message
            assert str(problem).isprintable()
            assert len(str(problem)) < 2000
    else:
        assert np.isfinite(frame_state(scene, scene.frame_count).sun.direction).all()


@examples(300)
@given(st.binary() | (st.text() | SCRIBBLES | damaged_scenes()).map(lambda text: text.encode(errors="surrogatepass")))
def test_any_file_gives_a_scene_or_a_clear_error(folder, content):
    (folder / "scene.yaml").write_bytes(content)
    assert_scene_or_clear_error(folder / "scene.yaml")


@examples(500)
@given(st.lists(st.builds("{}={}".format, st.sampled_from(KEYS) | SCRIBBLES, SCRIBBLES), min_size=1, max_size=3))
def test_any_value_at_any_key_gives_a_scene_or_a_clear_error(folder, overrides):
    (folder / "empty.yaml").touch()
    assert_scene_or_clear_error(folder / "empty.yaml", overrides)


@examples(40)
@given(st.data())
def test_any_valid_scene_survives_a_file_and_a_journey_and_has_a_finite_timeline(folder, data):
    mapping = data.draw(valid_scenes(folder))
    (folder / "scene.yaml").write_text(yaml.safe_dump(mapping))
    scene = load_scene(folder / "scene.yaml")
    text, files = pack_scene(scene)
    for name, path in files.items():
        (folder / name).write_bytes(path.read_bytes())
    assert (
        fingerprint(unpack_scene(text, folder))
        == fingerprint(scene)
        == fingerprint(scene_from_mapping(mapping, folder))
    )
    state = frame_state(scene, scene.frame_count)
    parts = (*astuple(state.camera), *astuple(state.sun), *astuple(state.moon or state.sun), state.world_s)
    assert np.isfinite(np.hstack([*parts, drift_m(scene, None, state.video_s)])).all()


@pytest.mark.parametrize(
    ("integrator", "layers"),
    [("march", ["cumulus"]), ("march", ["dome", "classic"]), ("path", ["grid"])],
)
@examples(1, phases=[Phase.generate])  # each example compiles shaders, so shrinking would take hours
@given(data=st.data())
def test_any_valid_scene_gives_finite_pixels(folder, integrator, layers, data):
    overrides = (*TINY, f"render.integrator={integrator}")
    mapping = data.draw(valid_scenes(folder, overrides, layers))
    assume(len(str(mapping)) > 800)  # the few renders are spent on scenes that set many keys
    scene = scene_from_mapping(mapping, folder, overrides)
    assert np.isfinite(render_frame(scene, scene.output.numbers[-1], encoding="linear")).all()
