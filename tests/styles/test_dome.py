import numpy as np
import pytest

from cloudrender.errors import InputError
from cloudrender.scene.load import scene_from_mapping
from tests.styles.views import FROM_BELOW, HEIGHT_M, PIXEL_M, SIDE_PX, layer, opacity, shadow, view

RAMPS = {"day": ["red"], "twilight": ["lime"], "night": ["blue"]}
CENTRE_M = PIXEL_M * np.hypot(*(np.indices((SIDE_PX, SIDE_PX)) - SIDE_PX / 2 + 0.5))
LEVEL = {"position": [0, 0, 2], "pitch": 0, "fov": 40}


@pytest.mark.parametrize(
    ("elevation", "colour"),
    [(40, (1, 0, 0)), (7.5, (0.5, 0.5, 0)), (0, (0, 1, 0)), (-5, (0, 0.5, 0.5)), (-30, (0, 0, 1))],
)
def test_the_ramps_blend_by_the_height_of_the_sun(elevation, colour):
    pixels = view(layer("dome", coverage=1, **RAMPS), sun={"azimuth": 0, "elevation": elevation}).pixels
    assert np.abs(pixels - colour).max() < 0.01


def test_a_ramp_has_alpha():
    veil = layer("dome", coverage=1, planes=1, day=[[1, 1, 1, 0.3]])
    assert np.abs(opacity(veil) - 0.3).max() < 1e-3


def test_density_moves_cores_along_the_ramp():
    thin, dense = (
        view(layer("dome", planes=1, relief=0, day=["black", "white"], density=d)).pixels for d in (0.2, 0.6)
    )
    assert dense.mean() / thin.mean() == pytest.approx(3, rel=0.1)


def test_sharpness_narrows_the_edges():
    misty, cut = (opacity(layer("dome", planes=1, size=6000, sharpness=sharpness)) for sharpness in (0, 1))
    assert (np.abs(cut - 0.5) < 0.4).mean() < 0.2 * (np.abs(misty - 0.5) < 0.4).mean()


def test_a_dome_comes_down_to_the_horizon_and_a_plane_does_not():
    def lowest_cloud_row(**keys):
        clouds = layer("dome", **{"coverage": 1, "planes": 1, "radius": 2000, "horizon_fade": 0, **keys})
        return (opacity(clouds, camera=LEVEL)[:, SIDE_PX // 2] > 0.5).sum()

    rim_px = HEIGHT_M / 2000 / np.tan(np.radians(20)) * SIDE_PX / 2
    assert lowest_cloud_row(shape="dome") == pytest.approx(SIDE_PX / 2, abs=1)
    assert lowest_cloud_row(shape="plane") == pytest.approx(SIDE_PX / 2 - rim_px, abs=1)
    assert lowest_cloud_row(shape="dome", horizon_fade=1) < SIDE_PX / 2 - 4


def test_stacked_planes_show_their_sides_from_below():
    flat, stacked = (opacity(layer("dome", planes=n, thickness=400, coverage=0.2), camera=FROM_BELOW) for n in (1, 10))
    assert (stacked >= flat - 1e-4).all()
    assert stacked.mean() > 1.2 * flat.mean()


def test_hard_and_dithered_shadows_have_two_tones_and_the_mean_of_soft_ones():
    soft, hard, dithered, none = (
        shadow(layer("dome", size=6000, shadows=kind, dither_size=375, shadow_strength=1))
        for kind in ("soft", "hard", "dithered", "none")
    )
    penumbra = np.abs(soft - 0.5) < 0.4
    assert penumbra.mean() > 0.1
    assert (np.abs(hard - 0.5) < 0.4).mean() < 0.25 * penumbra.mean()
    assert (np.abs(dithered - 0.5) > 0.49).all()
    assert dithered[penumbra & (soft < 0.5)].mean() == pytest.approx(soft[penumbra & (soft < 0.5)].mean(), abs=0.05)
    assert not none.any()


@pytest.mark.parametrize("solid", [{"type": "sphere", "radius": 500}, {"type": "box", "size": [700, 700, 800]}])
def test_clouds_and_their_shadows_part_around_an_object(solid):
    overcast = layer("dome", coverage=1, clearance=2500, shadow_strength=1)
    layers = view(overcast, objects=[{**solid, "position": [0, 0, HEIGHT_M]}]).layers
    gap, beyond = np.abs(CENTRE_M - 660) < 40, CENTRE_M > 3200
    assert layers["cloud_opacity"][gap].mean() < 0.25
    assert layers["ground_shadow"][gap].mean() < 0.25
    assert layers["cloud_opacity"][beyond].min() > 0.99


def test_an_object_far_below_the_layer_parts_nothing():
    high = layer("dome", coverage=1, height=3000, clearance=500)
    assert opacity(high, objects=[{"type": "sphere", "radius": 500}]).min() > 0.99


@pytest.mark.parametrize("near", [layer("classic", coverage=1), {"type": "slab", "base": 400, "top": 900}])
def test_a_volumetric_layer_hands_over_to_a_dome(near):
    dome = layer("dome", coverage=1, day=["red"], handover=[1500, 2500])
    sun = {"azimuth": 0, "elevation": 90, "illuminance": 0}
    unlit = {"sun_color": "black", "ambient_color": "black"} if near["type"] == "classic" else {}
    made = view({**near, **unlit}, dome, camera={**FROM_BELOW, "pitch": 20, "fov": 30}, sun=sun)
    close, far = made.pixels[:20, :, 0], made.pixels[-8:, :, 0]
    assert made.layers["cloud_opacity"][:20].min() > 0.95
    assert close.max() < 0.01
    assert far.min() > 0.99


@pytest.mark.parametrize(
    ("keys", "complaint"),
    [
        ({"handover": [5000, 2000]}, "second distance"),
        ({"day": [{"at": 0.8, "color": "red"}, {"at": 0.2, "color": "blue"}]}, "lowest first"),
    ],
)
def test_keys_out_of_order_are_refused(keys, complaint):
    with pytest.raises(InputError, match=complaint):
        scene_from_mapping({"clouds": [{"type": "dome", **keys}]})
