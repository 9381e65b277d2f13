"""`extends` and `--set`."""

import numpy as np
import pytest

from cloudrender.scene.load import scene_from_mapping


@pytest.fixture
def grid(tmp_path):
    path = tmp_path / "base" / "new.npy"
    path.parent.mkdir()
    np.save(path, np.ones((2, 2, 2)))
    return path


def test_sections_merge_while_lists_and_keyframes_are_replaced(load, tmp_path):
    (tmp_path / "a.yaml").write_text("camera: {fov: 40, roll: {0: 1, 5: 2}}\nclouds: [slab, slab]\nwind: {speed: 1}")
    (tmp_path / "b.yaml").write_text("wind: {speed: 2}")
    scene = load("extends: [a.yaml, b.yaml]\nCamera: {roll: {1: 3, 2: 4}}\nclouds: [cumulus]\nwind:")
    assert (scene.camera.fov.at(0), scene.camera.roll.times_s) == (40, (1, 2))
    assert (len(scene.clouds), scene.wind.speed.at(0)) == (1, 2)


def test_paths_and_lines_belong_to_the_file_that_holds_them(load, refusal, grid):
    parent = grid.with_name("parent.yaml")
    parent.write_text("clouds: [{type: grid, file: new.npy}]")
    assert load("extends: base\\parent.yaml").clouds[0].file == grid
    parent.write_text("\n\ncamera: {fov: wide}")
    assert refusal("extends: base/parent.yaml\ncamera: {roll: 1}").startswith("base/parent.yaml:3: camera.fov:")


def test_a_ring_of_scenes_is_refused(refusal, tmp_path):
    (tmp_path / "other.yaml").write_text("extends: scene.yaml")
    assert "other.yaml:1: extends: 'scene.yaml' leads back" in refusal("extends: other.yaml")


@pytest.mark.parametrize("written", [r"base\new.npy", r'"base\new.npy"', r'".\\base\\new.npy"', "BASE/New.NPY"])
def test_windows_paths(load, grid, written):
    assert load(f"clouds: [{{type: grid, file: {written}}}]").clouds[0].file == grid


@pytest.mark.parametrize(
    ("written", "cause"),
    [(r"C:\clouds\new.npy", "Windows drive"), ("base/neww.npy", "did you mean 'new.npy'?"), ("base", "not a regular")],
)
def test_missing_files_are_explained(refusal, grid, written, cause):
    assert cause in refusal(f"clouds: [{{type: grid, file: {written}}}]")


def test_a_path_in_an_override_may_start_at_the_working_directory(load, grid, monkeypatch):
    monkeypatch.chdir(grid.parent)
    assert load("", "clouds=[{type: grid, file: new.npy}]").clouds[0].file == grid


def test_overrides_reach_into_defaults(load):
    scene = load("", "clouds.0.coverage=0.5", "clouds[1].type=slab", "camera.position.2=1 km", "output.size=[32,18]")
    assert [layer.type for layer in scene.clouds] == ["cumulus", "slab"]
    assert (scene.clouds[0].coverage.at(0), scene.camera.position.at(0)) == (0.5, (0, 0, 1000))
    assert scene.output.size == (32, 18)


def test_an_override_leaves_other_uses_of_an_anchor_alone(load):
    scene = load("clouds: [&a {coverage: 0.1}, *a]", "clouds.1.coverage=0,2")
    assert [layer.coverage.at(0) for layer in scene.clouds] == [0.1, 0.2]


def test_an_override_ousts_the_key_that_it_stands_for(load):
    scene = load("output: {duration: 10}\ncamera: {heading: 90, pitch: 3}", "output.frames=3", "camera.look_at=[0,1,2]")
    assert (scene.frame_count, scene.camera.heading, scene.camera.pitch) == (3, None, None)


def test_a_new_type_keeps_the_keys_that_it_shares(load):
    assert load("clouds: [{coverage: 0.9, base: 700}]", "clouds.0.type=slab").clouds[0].base.at(0) == 700
    assert load("ground: {type: flat, albedo: 0.3}", "ground.type=none").ground.type == "none"
    assert load("ground: flat", "ground.albedo=#fff").ground.albedo.at(0) == (1, 1, 1)


@pytest.mark.parametrize(
    ("setting", "message"),
    [
        ("camera.fov", "--set: camera.fov: expected KEY=VALUE"),
        ("clouds.5.coverage=1", "--set: clouds.5.coverage: '5' is no place in this list"),
        ("clouds.coverage=1", "use 0 to 1"),
        ("camera.fvo=3", "--set: camera.fvo: unknown key; did you mean 'fov'?"),
        ("output.size=[3,", "--set: output.size: not valid YAML"),
        ("output.size.0=3", "set it as a whole"),
    ],
)
def test_bad_overrides(refusal, setting, message):
    assert message in refusal("output: {size: 720p}", setting)


def test_a_mapping_may_hold_arrays_and_paths_and_is_left_unchanged(grid):
    mapping = {
        "camera": {"position": np.arange(3.0)},
        "clouds": [{"type": "grid", "file": grid.relative_to(grid.parent)}],
    }
    scene = scene_from_mapping(mapping, grid.parent, ["camera.fov=20"])
    assert (scene.camera.position.at(0), scene.clouds[0].file) == ((0, 1, 2), grid)
    assert "fov" not in mapping["camera"]
