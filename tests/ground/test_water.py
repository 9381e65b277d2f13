import math

import numpy as np
import pytest

from tests.ground.views import SUN_LX, bare
from tests.support import render


def sea(wind):
    return {"type": "water", "water_wind": wind, "water_color": 0}


def fresnel(incidence_deg):
    incident = math.radians(max(incidence_deg, 1e-3))
    refracted = math.asin(math.sin(incident) / 1.333)
    less, more = incident - refracted, incident + refracted
    return 0.5 * ((math.sin(less) / math.sin(more)) ** 2 + (math.tan(less) / math.tan(more)) ** 2)


@pytest.mark.parametrize("incidence", [0, 53, 75, 87])
def test_still_water_reflects_by_fresnels_law(incidence):
    scene = bare(sea(0), {"pitch": incidence - 90, "fov": 0.1}, (4, 4), sky=100, sun=0)
    assert render(scene).pixels.mean() == pytest.approx(100 * fresnel(incidence), rel=0.01)


@pytest.mark.parametrize(("wind", "view_zenith"), [(6, 30), (6, 50), (8, 10)])
@pytest.mark.parametrize("altitude_m", [100, 3000])
def test_glitter_follows_cox_and_munk_whether_or_not_waves_are_resolved(wind, view_zenith, altitude_m):
    def radiance(east_m):
        camera = {"position": [east_m, 0, altitude_m], "heading": 180, "pitch": view_zenith - 90, "fov": 4}
        return render(bare(sea(wind), camera, (24, 24), elevation=60)).pixels.mean()

    variance, tilt = 0.003 + 0.00512 * wind, math.radians(view_zenith - 30) / 2
    density = math.exp(-(math.tan(tilt) ** 2) / variance) / (math.pi * variance)
    mirrored = (
        fresnel((view_zenith + 30) / 2) * density / (4 * math.cos(math.radians(view_zenith)) * math.cos(tilt) ** 4)
    )
    foam = 3.84e-6 * wind**3.41 * 0.55 * math.sin(math.radians(60)) / math.pi
    mean = np.mean([radiance(east_m) for east_m in range(0, 160_000, 7919)])  # over gusts and lulls
    assert mean == pytest.approx(SUN_LX * (mirrored + foam), rel=0.2)


def test_a_cloud_puts_out_the_glitter():
    scene = bare(sea(4), {"heading": 180, "pitch": -60, "fov": 10})
    slab = {"type": "slab", "base": 3000, "top": 3200, "extinction": 0.1}
    assert render({**scene, "clouds": [slab]}).pixels.mean() < 0.1 * render(scene).pixels.mean()


@pytest.mark.parametrize("projection", ["perspective", "equirectangular"])
def test_still_water_mirrors_the_sky(projection):
    scene = bare(sea(0), {"pitch": 0, "projection": projection}, (64, 32), sun=0)
    scene["sky"] = {"model": "gradient", "zenith_color": [0, 0, 1], "horizon_color": [1, 0, 0], "horizon_haze": 0}
    pixels = render(scene).pixels[:, 32]
    blueness = pixels[:, 2] / pixels.sum(1)
    assert np.ptp(blueness) > 0.2
    assert blueness[:18:-1] == pytest.approx(blueness[:13], abs=0.04)


def test_waves_move_but_do_not_strobe_in_a_timelapse():
    scene = bare(sea(6), {"pitch": -25, "fov": 20}, sky=100, sun=0, time={"speed": 300})
    scene["output"]["frames"] = 48
    pictures = (render(scene, frame).pixels for frame in (1, 2, 48))
    first, second, later = ((picture / picture.mean(1, keepdims=True)).ravel() for picture in pictures)
    assert np.corrcoef(first, second)[0, 1] > 0.7
    assert np.corrcoef(first, later)[0, 1] < 0.5


def test_a_keyframed_level_floods_the_land():
    ground = {"type": "plain", "water_level": {0: -200, 1: -20}}
    scene = bare(ground, {"position": [3000, 0, 500], "pitch": -90, "fov": 0.1}, (1, 1))
    scene["output"]["frames"] = 25
    dry, flooded = (render(scene, frame, layers=True).layers["depth"][0, 0] for frame in (1, 25))
    assert dry > 530
    assert flooded == pytest.approx(520, abs=0.1)
