import numpy as np
import pytest

from tests.styles.views import CAMERA_M, FROM_ABOVE, HEIGHT_M, PIXEL_M, SIDE_PX, layer, view

UNEXPOSED = {**FROM_ABOVE, "exposure": "none"}
MIDDLE = SIDE_PX // 2


def sun(elevation=90):
    return {"azimuth": 270, "elevation": elevation, "illuminance": np.pi}


def test_a_sphere_is_lambertian_and_has_a_smooth_edge():
    ball = [{"type": "sphere", "position": [0, 0, HEIGHT_M], "radius": 2000, "albedo": 0.5}]
    pixels = view(objects=ball, camera=UNEXPOSED, sun=sun(), ground="none", output={"transparent": True}).pixels
    alpha = pixels[..., 3]
    assert alpha.sum() == pytest.approx(np.pi * (2000 / PIXEL_M) ** 2, rel=0.01)
    assert ((alpha > 0.1) & (alpha < 0.9)).sum() > 60
    assert pixels[MIDDLE, MIDDLE, 0] == pytest.approx(0.5, rel=0.01)
    assert pixels[MIDDLE, MIDDLE + 12, 0] == pytest.approx(0.5 * np.sqrt(1 - (12.5 / 20) ** 2), rel=0.04)


def test_a_box_turns_clockwise():
    bar = [{"type": "box", "position": [0, 0, 100], "size": [600, 8000, 200], "heading": 45}]
    pixels = view(objects=bar, camera=UNEXPOSED, sun=sun()).pixels[..., 0]
    assert pixels[MIDDLE - 20, MIDDLE + 20] == pytest.approx(0.6, rel=0.01)
    assert pixels[MIDDLE - 20, MIDDLE - 20] == 0


def test_a_box_casts_a_shadow_as_long_as_it_is_tall():
    block = [{"type": "box", "position": [0, 0, 1000], "size": [2000, 2000, 2000]}]
    row = view(objects=block, camera=UNEXPOSED, sun=sun(45)).layers["ground_shadow"][MIDDLE]
    assert row[MIDDLE + 11 : MIDDLE + 28].min() > 0.99
    assert row[MIDDLE + 33 :].max() == row[: MIDDLE + 8].max() == 0


def test_an_object_receives_the_shadows_of_the_clouds_above_it_only():
    def top_of_block(height_m):
        block = [{"type": "box", "position": [0, 0, height_m], "size": [2000, 2000, 50], "albedo": 1}]
        overcast = layer("dome", coverage=1, height=3000, shadow_strength=0.75, day=["#00000000"])
        return view(overcast, objects=block, camera=UNEXPOSED, sun=sun()).pixels[MIDDLE, MIDDLE, 0]

    assert top_of_block(100) == pytest.approx(0.25, rel=0.01)
    assert top_of_block(CAMERA_M / 4) == pytest.approx(1, rel=0.01)
