"""Grids that change or move in time."""

import shutil
import tracemalloc
from pathlib import Path

import numpy as np
import pytest

from cloudrender.passes.media.volumes import GridMedium
from cloudrender.passes.path.majorants import Majorants
from cloudrender.pipeline.needs import sequence_files
from cloudrender.scene.identity import (
    asset_paths,
    fingerprint,
    pack_scene,
    travelling_name,
    unpack_scene,
    with_sequences_in,
)
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state

SHAPE = (8, 12, 24)
BOX = {"origin": [-1200, 0, 1000], "size": [2400, 1200, 800], "extinction": 1}


def puff(x, y=2, z=1):
    values = np.zeros(SHAPE, np.float16)
    values[z : z + 2, y : y + 2, x : x + 2] = 1 / 64
    return values


def write(snapshots, velocity=None):
    for number, values in enumerate(snapshots, 1):
        np.save(f"cloud.{number:04}.npy", values)
        if velocity:
            np.save(f"velocity.{number:04}.npy", np.full((2, 3, 4, 3), velocity, np.float16))


def clip(more=(), **keys):
    """Four frames pass from one file to the next."""
    layer = {"type": "grid", "file": "cloud.####.npy", "interval": 40, **BOX, **keys}
    timing = {"output": {"size": [16, 9], "fps": 10, "frames": 200}, "time": {"speed": 100}}
    return scene_from_mapping({**timing, "clouds": [layer], **dict(more)})


def player(gpu, scene):
    medium = GridMedium(gpu, scene, scene.clouds[0])

    def densities(frame):
        medium.prepare(frame_state(scene, frame))
        return medium.densities

    densities.medium = medium
    return densities


def test_files_stand_an_interval_apart_and_fade_into_each_other(gpu, caplog):
    write([puff(0), puff(8), 2 * puff(16)])
    densities = player(gpu, clip())
    assert densities(8) == pytest.approx(0.25 * puff(8) + 1.5 * puff(16), abs=1e-4)
    assert np.array_equal(densities(1), puff(0))
    assert densities(2) == pytest.approx(0.75 * puff(0) + 0.25 * puff(8), abs=1e-4)
    assert np.array_equal(densities(9), 2 * puff(16))
    assert not caplog.text
    assert np.array_equal(densities(50), 2 * puff(16))
    assert "ends with" in caplog.text
    assert np.array_equal(player(gpu, clip(interval=None))(2), puff(8))


def test_a_cloud_moves_along_the_velocity_beside_it(gpu, caplog):
    write([puff(2, 8, 1), puff(10, 4, 5)], velocity=(20, -10, 10))
    assert player(gpu, clip())(2) == pytest.approx(puff(4, 7, 2), abs=1e-4)
    assert player(gpu, clip(velocity_scale=0))(3).max() == pytest.approx(0.5 / 64, abs=1e-4)
    assert not caplog.text
    player(gpu, clip(velocity_scale=100))(2)
    assert "velocity_scale" in caplog.text


def test_the_path_tracers_bounds_follow_the_cloud(gpu):
    write([puff(0), puff(22)])
    densities = player(gpu, clip())
    majorants = Majorants(gpu, densities.medium)
    for frame, column in ((1, 0), (5, -1)):
        densities(frame)
        bounds = gpu.read(majorants.inputs(1)["u_medium_majorants"])[1, 2, :, 0]
        assert bounds[column] >= 1 > bounds[-1 - column]


@pytest.mark.parametrize(
    ("keys", "moved_m"), [({}, (0, 0)), ({"drift": True}, (60, 0)), ({"wind": {"from": 0}}, (0, -60))]
)
def test_a_grid_drifts_only_if_asked(gpu, keys, moved_m):
    write([puff(0)])
    scene = clip(**keys)
    frame = GridMedium(gpu, scene, scene.clouds[0]).prepare(frame_state(scene, 2))
    assert np.subtract(frame.box_m[:2], (-1200, 0)) == pytest.approx(moved_m)
    assert np.multiply(frame.velocity_m_per_s, 10) == pytest.approx(moved_m)


def test_a_nearly_transparent_grid_gets_a_note(gpu, caplog):
    write([puff(0) / 100])
    player(gpu, clip(units="kg/kg"))(1)
    assert not caplog.text
    player(gpu, clip())(1)
    assert "optical depth of 0.031" in caplog.text and "extinction" in caplog.text


def test_memory_is_flat_over_a_longer_sequence(gpu):
    def peak(count):
        write([np.full((16, 32, 64), 0.01, np.float32)] * count, velocity=(1, 0, 0))
        before = len(gpu._owned)
        tracemalloc.start()
        densities = player(gpu, clip())
        for index in range(count - 1):
            densities(4 * index + 2)
        peak_bytes = tracemalloc.get_traced_memory()[1]
        tracemalloc.stop()
        return peak_bytes, len(gpu._owned) - before

    (short_bytes, short_textures), (long_bytes, long_textures) = peak(3), peak(30)
    assert long_bytes < short_bytes + 2 * 16 * 32 * 64 * 4
    assert long_textures == short_textures


def test_every_file_counts_in_the_fingerprint():
    write([puff(0), puff(1)], velocity=(1, 0, 0))
    seen = {fingerprint(clip())}
    for path in asset_paths(clip()):
        np.save(path, np.load(path) + 1)
        seen.add(fingerprint(clip()))
    assert len(seen) == 5


def test_broken_sequences_are_named(grid_refusal):
    def refused():
        return grid_refusal("cloud.####.npy", interval=1)

    assert "no files such as" in refused()
    write([puff(0)] * 4, velocity=(1, 0, 0))
    assert "clouds.0.interval: is for a sequence" in grid_refusal("cloud.0001.npy", interval=1)
    np.save("velocity.0004.npy", puff(0))
    assert "[z, y, x, 3]" in refused()
    Path("velocity.0004.npy").unlink()
    assert "velocity.0004.npy, though" in refused()
    Path("cloud.0004.npy").rename("cloud.0005.npy")
    assert "cloud.0004.npy; restore it" in refused()
    Path("cloud.0005.npy").unlink()
    np.save("cloud.0002.npy", puff(0)[1:])
    assert "cloud.0002.npy has the shape (7, 12, 24)" in refused()


def test_a_frame_needs_only_the_files_about_it():
    write([puff(x) for x in range(6)], velocity=(1, 0, 0))

    def names(frame, **more):
        return sorted(path.stem for path in sequence_files(clip(more), [frame]))

    assert names(9) == ["cloud.0003"]
    assert names(10) == ["cloud.0003", "cloud.0004", "velocity.0003", "velocity.0004"]
    assert names(9, render={"reprojection": 6})[:2] == ["cloud.0002", "cloud.0003"]


def test_a_sequence_travels_without_the_files_that_are_not_needed(gpu, tmp_path_factory):
    write([puff(2 * x) for x in range(6)], velocity=(5, 0, 0))
    scene, elsewhere = clip(), tmp_path_factory.mktemp("elsewhere")
    before, (text, files) = fingerprint(scene), pack_scene(scene)
    for path in sequence_files(scene, [11]):
        shutil.copy(path, elsewhere / travelling_name(path))
    for path in asset_paths(scene):
        path.unlink()
    travelled = unpack_scene(with_sequences_in(elsewhere, text), elsewhere)
    assert (fingerprint(travelled), files) == (before, {})
    assert player(gpu, travelled)(11) == pytest.approx(puff(5), abs=1e-4)
