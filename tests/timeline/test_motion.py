"""The camera, the clock and the wind."""

import numpy as np
import pytest
from PIL import Image

from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state, world_seconds
from cloudrender.timeline.wind import drift_m


def pose(frame=1, **camera):
    return frame_state(scene_from_mapping({"camera": camera, "output": {"frames": 8, "fps": 2}}), frame).camera


@pytest.mark.parametrize(
    ("camera", "right", "up", "forward"),
    [
        ({"heading": 90, "pitch": 0}, (0, -1, 0), (0, 0, 1), (1, 0, 0)),
        ({"pitch": 0, "roll": 90}, (0, 0, -1), (1, 0, 0), (0, 1, 0)),
        ({"heading": 90, "pitch": -90}, (0, -1, 0), (1, 0, 0), (0, 0, -1)),
        ({"position": [5, 5, 900], "look_at": [5, 5, 0]}, (1, 0, 0), (0, 1, 0), (0, 0, -1)),
        ({"position": [0, 0, 0], "look_at": [-4, 0, 3]}, (0, 1, 0), (0.6, 0, 0.8), (-0.8, 0, 0.6)),
        ({"projection": "equirectangular"}, (1, 0, 0), (0, 0, 1), (0, 1, 0)),
        ({"projection": "fisheye"}, (1, 0, 0), (0, -1, 0), (0, 0, 1)),
    ],
)
def test_camera_axes(camera, right, up, forward):
    axes = pose(**camera)
    np.testing.assert_allclose([axes.right, axes.up, axes.forward], [right, up, forward], atol=1e-12)


def test_an_orbit_circles_its_centre_once_in_the_clip_and_faces_it():
    orbit = {"center": [10, 20, 1000], "radius": 400, "height": 300}
    poses = [pose(frame, orbit=orbit) for frame in (1, 3, 5, 9)]
    south, west, north = (10, -380, 1300), (-390, 20, 1300), (10, 420, 1300)
    np.testing.assert_allclose([each.position_m for each in poses], [south, west, north, south])
    np.testing.assert_allclose(
        [np.add(each.position_m, np.multiply(each.forward, 500)) for each in poses], [orbit["center"]] * 4
    )
    assert pose(2, orbit=orbit | {"period": 2, "direction": "counterclockwise"}).position_m == pytest.approx(
        (410, 20, 1300)
    )


def test_frame_n_shows_video_time_n_minus_one_over_fps():
    state = frame_state(scene_from_mapping({"output": {"fps": 25}, "time": {"speed": 120}}), 51)
    assert (state.frame, state.video_s, state.world_s) == (51, 2, 240)


def test_world_time_is_the_integral_of_a_keyframed_speed():
    scene = scene_from_mapping({"time": {"speed": {1: 10, 3: 110, "ease": "in"}}})
    assert [world_seconds(scene, at) for at in (-1, 1, 3, 4)] == pytest.approx([-10, 10, 30 + 200 / 3, 140 + 200 / 3])


def test_a_west_wind_carries_clouds_east():
    scene = scene_from_mapping({"wind": {"speed": 8, "from": 270}, "time": {"speed": 120}})
    assert drift_m(scene, None, 720) == pytest.approx((8 * 86_400, 0), abs=1e-6)


def test_a_wind_that_turns_evenly_carries_clouds_round_a_circle():
    scene = scene_from_mapping({"wind": {"speed": np.pi, "from": {0: 180, 20: 180 + 3600}}})
    assert drift_m(scene, None, 1) == pytest.approx((2, 0), abs=1e-9)
    assert drift_m(scene, None, 20) == pytest.approx((0, 0), abs=1e-9)


def test_wind_and_clock_may_both_be_keyframed():
    scene = scene_from_mapping({"wind": {"speed": {0: 0, 3: 3}, "from": "S"}, "time": {"speed": {0: 0, 3: 6}}})
    assert drift_m(scene, None, 4) == pytest.approx((0, 18 + 18), abs=1e-9)


def test_a_layer_takes_from_the_scene_what_its_own_wind_leaves_out():
    scene = scene_from_mapping({"wind": {"speed": 1, "from": "N"}, "clouds": [{"wind": {"speed": 20}}]})
    assert drift_m(scene, scene.clouds[0].wind, 1) == pytest.approx((0, -20))


def test_the_horizon_falls_on_the_horizon_of_a_plate(tmp_path):
    Image.new("RGBA", (2, 1)).save(tmp_path / "a.png")
    mapping = {"output": {"size": [200, 100]}, "camera": {"fov": 90}, "plate": {"image": "a.png", "horizon": 0.75}}
    camera = frame_state(scene_from_mapping(mapping, tmp_path), 1).camera
    assert camera.forward[2] - 0.25 * camera.up[2] == pytest.approx(0)


def ups(camera, frames=97):
    scene = scene_from_mapping({"camera": camera, "output": {"frames": frames}})
    poses = [frame_state(scene, frame).camera for frame in range(1, frames + 1)]
    return np.array([pose.up for pose in poses]), np.array([pose.right for pose in poses])


@pytest.mark.parametrize(
    "camera",
    [
        {"position": {0: [1000, 0, 5000], 4: [-1000, 0, 5000]}, "look_at": [0, 0, 0]},
        {"position": {0: [0, -1000, 5000], 3.9: [0, 1000, 5000]}, "look_at": [0, 0, 0]},
        {"position": {0: [1000, 3, 5000], 4: [-1000, 3, 5000]}, "look_at": [0, 0, 0]},
        {"position": [0, 0, 2], "look_at": {0: [-700, -700, 2000], 4: [700, 700, 2000]}},
        {"position": {0: [1000, 0, 5000], 2: [0, 0, 5000]}, "look_at": [0, 0, 0]},
    ],
    ids=["over", "northward", "close by", "under", "stopping"],
)
def test_passing_the_target_turns_the_picture_gradually_and_leaves_it_upright(camera):
    up, right = ups(camera)
    assert np.degrees(np.linalg.norm(np.diff(up, axis=0), axis=1)).max() < 1.01 * 180 / 24
    assert right[[0, -1], 2] == pytest.approx(0, abs=1e-9)


@pytest.mark.parametrize(
    "camera",
    [
        {"orbit": {"radius": 100, "height": 3000, "period": 1}},
        {"position": {0: [300, 0, 5000], 2: [-300, 0, 5000], "ease": "step"}, "look_at": [0, 0, 0]},
    ],
    ids=["orbit", "cut"],
)
def test_a_steady_turn_or_a_cut_keeps_a_steep_view_upright(camera):
    assert ups(camera)[1][:, 2] == pytest.approx(0, abs=1e-9)
