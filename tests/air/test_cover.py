"""Clouds change the light in the haze."""

import numpy as np
import pytest

from tests.air.skies import clear_sky, luminance
from tests.support import render


def over_black_ground(clouds, altitude_m, pitch):
    """Looking down on black ground, all that is seen is the air's own light."""
    camera = {"position": [0, 0, altitude_m], "heading": 90, "pitch": pitch, "fov": 1}
    return render(clear_sky(size=(8, 8), camera=camera, ground={"albedo": 0}, clouds=clouds)).pixels.mean((0, 1))


def test_haze_under_an_overcast_is_grey_and_dark():
    deck = [{"type": "slab", "base": 1000, "top": 2000, "extinction": 0.05}]
    sunlit, shaded = (over_black_ground(clouds, 500, -5) for clouds in ([], deck))
    assert luminance(shaded) < 0.6 * luminance(sunlit)

    horizon = render(clear_sky(size=(8, 64), camera={"pitch": 4, "fov": 1}, clouds=deck)).pixels.mean(1)[:62]
    assert horizon[-1] == pytest.approx(luminance(horizon[-1]), rel=0.2)
    assert luminance(horizon).max() < 1.2 * luminance(horizon[0])


def test_a_clouds_shadow_is_a_dark_shaft_in_the_haze(tmp_path):
    np.save(tmp_path / "block.npy", np.ones((4, 4, 4), np.float32))
    block = {"type": "grid", "file": "block.npy", "origin": [-500, 1000, 2000], "size": [1000, 2000, 300]}
    scene = clear_sky(90, (64, 8), camera={"pitch": 5, "fov": 90}, sky={"aerosol_depth": 0.6})
    shaded, clear = (luminance(render({**scene, "clouds": c}, folder=tmp_path).pixels)[2] for c in ([block], []))
    assert shaded[32] < 0.95 * clear[32]
    assert clear[1] <= shaded[1] < 1.1 * clear[1]  # beside the shadow, the cloud only adds light


def test_a_sea_of_clouds_brightens_the_air_above_it():
    scene = clear_sky(size=(8, 8), camera={"position": [0, 0, 3000], "heading": 90, "pitch": 10, "fov": 1})
    above_deck = luminance(render({**scene, "clouds": [{"type": "slab"}]}).pixels).mean()
    above_snow = luminance(render({**scene, "ground": {"type": "flat", "albedo": 0.72}}).pixels).mean()
    assert above_deck == pytest.approx(above_snow, rel=0.2)
    assert above_deck > 1.2 * luminance(render(scene).pixels).mean()
