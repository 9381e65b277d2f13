"""The path tracer over the procedural cloud types."""

import math

import numpy as np
import pytest

from cloudrender.scene.limits import MAX_LAYERS
from tests.path.scenes import green, panorama, slab, upward
from tests.support import render

TYPES = ["cumulonimbus", "cumulus", "stratocumulus", "stratus", "altocumulus", "cirrus", "fog"]


def test_the_most_layers_of_every_type_vanish_in_a_white_furnace():
    clouds = [{"type": kind} for kind in [*TYPES, "cumulonimbus"][:MAX_LAYERS]]
    scene = upward(clouds, fov=100, sky=1, size=(8, 8), samples=1)
    np.testing.assert_allclose(green(scene), 1, atol=1e-3)


def test_drifting_cumulus_blurs_as_it_does_in_the_march():
    def opacity(integrator, shutter):
        scene = upward([{"type": "cumulus"}], fov=100, size=(48, 48), samples=16)
        scene["camera"]["shutter"] = shutter
        scene["render"].update(integrator=integrator, quality="standard")
        frame = render({**scene, "wind": {"speed": 14}, "time": {"speed": 100}}, layers=True)
        return frame.layers["cloud_opacity"].reshape(12, 4, 12, 4).mean((1, 3))

    marched = opacity("march", 1)
    assert np.abs(opacity("path", 1) - marched).mean() < 0.02
    assert np.abs(opacity("path", 0) - marched).mean() > 0.06


def test_a_layer_fades_where_it_hands_over_to_a_painted_one():
    painted = {"type": "dome", "coverage": 0, "shadows": "none", "handover": [540, 1540]}
    picture = green(upward([slab(2, albedo=0), painted], sky=1, size=(64, 64)))
    assert picture.mean() == pytest.approx(math.exp(-1), rel=0.03)


def test_painted_layers_and_objects_shade_the_ground_as_in_the_march():
    painted = [{"type": "dome", "shape": "plane", "height": height, "size": 300, "planes": 1} for height in (600, 900)]
    scene = panorama([slab(0), *painted], 300, sun_elevation=60, ground=0.5, size=(64, 32), samples=16)
    scene["objects"] = [{"type": "sphere", "position": [0, 200, 150], "radius": 100}]
    traced = green(scene)[18:]
    scene["render"]["integrator"] = "march"
    marched = green(scene)[18:]
    assert marched.std() > 0.3 * marched.mean()
    assert np.abs(traced - marched).mean() < 0.08 * marched.mean()
