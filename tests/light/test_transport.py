"""The march's light against a white furnace, discrete ordinates and closed forms."""

import math

import numpy as np
import pytest

from cloudrender.passes.light.phase import Lobes
from tests.disort import slab_radiance
from tests.light.scenes import green
from tests.path.scenes import DROPLETS, grid, panorama, slab, upward

SIZE = (72, 36)
CLOUDLIKE = Lobes(0.85)
ALONE, STACKED, LATTICE = 0.04, 0.08, 0.1  # limits on the error, and so on the bias


def assert_matches_disort(
    clouds, depth, elevation, from_below, lobes=CLOUDLIKE, albedo=1, ground=0, sky=0, quality="standard"
):
    """Not within 15° of the horizon, where the planet curves, nor 10° of the sun."""
    scene = panorama(clouds, 10 if from_below else 5000, elevation, sky, ground, size=SIZE, samples=16)
    rows = slice(0, 15) if from_below else slice(21, 36)
    ours = green(scene, quality=quality)[rows]
    theirs = slab_radiance(SIZE, depth, albedo, lobes, elevation, ground, sky, from_below)
    theirs = theirs[:15] if from_below else theirs[3:]
    up, around = np.radians(87.5 - 5 * np.arange(36))[rows, None], np.radians(5 * np.arange(72) - 177.5)
    sun = math.radians(elevation)
    judged = np.sin(up) * math.sin(sun) + np.cos(up) * math.cos(sun) * np.cos(around) < math.cos(math.radians(10))
    differences = (ours - theirs)[judged] / theirs[judged].sum()
    limit = LATTICE if clouds[0]["type"] == "grid" else ALONE if len(clouds) == 1 else STACKED
    assert np.abs(differences).sum() < limit


def even_grid(folder, depth):
    """A slab that the lattice lights, as it does any cloud."""
    return grid(folder, np.ones((2, 2, 2)), depth / 500, (-100e3, -100e3, 1000), (200e3, 200e3, 500))


@pytest.mark.parametrize("from_below", [True, False])
@pytest.mark.parametrize(
    ("depth", "elevation", "ground"), [(0.5, 15, 0), (1, 85, 0), (4, 5, 0.2), (30, 50, 0.8), (200, 45, 0.2)]
)
def test_slabs_agree_with_disort(depth, elevation, ground, from_below):
    assert_matches_disort([slab(depth)], depth, elevation, from_below, ground=ground)


@pytest.mark.filterwarnings("ignore:NT corrections")  # even scattering has no peak to correct
@pytest.mark.parametrize("from_below", [True, False])
@pytest.mark.parametrize(
    ("phase", "lobes", "albedo"),
    [(DROPLETS, Lobes.of_droplets(20), 1), ({"g": 0}, Lobes(0), 1), ({"g": 0.85}, Lobes(0.85), 0.97)],
)
def test_other_media_agree_with_disort(phase, lobes, albedo, from_below):
    assert_matches_disort([slab(10, phase=phase, albedo=albedo)], 10, 40, from_below, lobes, albedo)


@pytest.mark.parametrize("from_below", [True, False])
def test_a_slab_under_a_bright_sky_agrees_with_disort(from_below):
    assert_matches_disort([slab(1.5, albedo=0.9)], 1.5, 20, from_below, albedo=0.9, sky=0.3)


def test_no_light_leaks_through_thick_smoke_to_the_ground():
    assert_matches_disort([slab(45, albedo=0.9)], 45, 40, from_below=True, albedo=0.9, ground=0.3)


@pytest.mark.parametrize("from_below", [True, False])
@pytest.mark.parametrize(("upper", "lower"), [(3, 20), (20, 6)])
def test_two_stacked_slabs_act_as_one(upper, lower, from_below):
    clouds = [slab(upper, 2000, 2300), slab(lower)]
    assert_matches_disort(clouds, upper + lower, 45, from_below, ground=0.3)


@pytest.mark.parametrize("from_below", [True, False])
@pytest.mark.parametrize(("depth", "elevation", "ground"), [(1, 85, 0), (4, 30, 0.2), (10, 60, 0), (30, 50, 0.8)])
def test_slabs_through_the_lattice_agree_with_disort(depth, elevation, ground, from_below, tmp_path):
    assert_matches_disort([even_grid(tmp_path, depth)], depth, elevation, from_below, ground=ground)


def test_no_loop_is_cut_short_at_the_highest_settings(tmp_path):
    """The most slices, at final quality: a loop that stopped early would leave the last slices unlit."""
    for from_below in (True, False):
        for layer in (slab(150), even_grid(tmp_path, 150)):
            assert_matches_disort([layer], 150, 40, from_below, quality="final")


def test_layers_that_share_heights_mix_along_the_ray():
    """Thin white cloud within black smoke."""
    white, black = slab(0.02, phase={"g": 0}), slab(2, albedo=0)
    alone, mixed = (
        green(upward(clouds, sun_elevation=89, size=(8, 8), samples=16)).mean() for clouds in ([white], [white, black])
    )
    assert mixed / alone == pytest.approx(math.exp(-2), rel=0.1)  # the way in and the way out add up to the whole depth


def test_a_bright_layer_between_two_clouds_of_another_shows_without_speckle(tmp_path):
    smoke = np.zeros((20, 4, 4))
    smoke[1:3], smoke[-4:] = 0.15, 1
    clouds = [grid(tmp_path, smoke, 0.02, size=(1000, 1000, 1000), albedo=0), slab(30, 1400, 1500)]
    picture = green(upward(clouds, sky=1, size=(16, 16), samples=1), quality="standard")
    assert picture.std() < 0.03 * picture.mean()


def test_the_ground_under_an_overcast_gets_the_diffuse_light():
    sky = slab_radiance(SIZE, 20, 1, Lobes(0.85), 50, 0.4)
    zenith = np.radians(2.5 + 5 * np.arange(18))
    irradiance = sky.mean(1) @ (np.cos(zenith) * np.sin(zenith)) * 2 * math.pi * math.radians(5)
    ground = green(panorama([slab(20)], sun_elevation=50, ground=0.4))[8:]
    assert ground == pytest.approx(0.4 * irradiance / math.pi, rel=0.05)


@pytest.mark.parametrize("kind", ["thin", "thick", "stacked", "grid", "cumulus"])
def test_a_white_furnace_comes_out_at_one(kind, tmp_path):
    lumps = np.random.default_rng(1).random((6, 8, 8)) ** 4
    clouds = {
        "thin": [slab(1)],
        "thick": [slab(300)],
        "stacked": [slab(8), slab(15, 2000, 2300)],
        "grid": [grid(tmp_path, lumps, 0.1)],
        "cumulus": [{"type": "cumulus"}],
    }[kind]
    for altitude in (700, 2600):
        picture = green(panorama(clouds, altitude, sky=1, ground=1, size=(48, 24), samples=2))
        assert picture.mean() == pytest.approx(1, abs=0.01)
        assert picture == pytest.approx(1, abs=0.04)


def test_transmittance_follows_beer_lambert():
    sines = np.sin(np.radians(87.5 - 5 * np.arange(9)))
    sky = green(panorama([slab(1.2, albedo=0)], sky=1, size=SIZE, samples=32))[:9].mean(1)
    assert sky == pytest.approx(np.exp(-1.2 / sines), rel=0.01)

    ground = green(panorama([slab(0.8, albedo=0)], sun_elevation=30, ground=1))[8:]
    assert ground == pytest.approx(0.5 / math.pi * math.exp(-0.8 / 0.5), rel=0.01)


@pytest.mark.parametrize("elevation", [89, 85, 60, 30])
def test_a_very_thin_slab_shows_the_droplets_phase_function(elevation):
    depth = 0.002
    zenith = green(upward([slab(depth, phase=DROPLETS)], fov=0.1, sun_elevation=elevation, size=(4, 4))).mean()
    phase = Lobes.of_droplets(20).value(np.sin(np.radians(elevation)))
    assert zenith == pytest.approx(depth * phase, rel=0.03)
