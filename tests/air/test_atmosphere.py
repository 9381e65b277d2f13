"""The physical sky against closed forms and a plane-parallel solver."""

import numpy as np
import pytest
from PythonicDISORT import pydisort, subroutines

from cloudrender.passes.air import atmosphere, spectrum
from tests.air.skies import SUN_LX, clear_sky, clip, luminance, panorama
from tests.support import evaluate, render

INCLUDE = "air/atmosphere.glsl"


@pytest.mark.parametrize("path", [(2, 2, 4), (5, 9, 1), (12, 20, 4), (22, 8, 0), (10, 35, 3)])
def test_four_wavelengths_give_the_colour_of_the_whole_spectrum(path):
    whole = spectrum.light_through_air(spectrum.FINE_NM, *path) @ spectrum.rec709_weights(spectrum.FINE_NM)
    sampled = spectrum.light_through_air(spectrum.WAVELENGTHS_NM, *path) @ spectrum.rec709_from_samples()
    assert sampled == pytest.approx(whole, abs=0.012 * whole.max())


def test_columns_are_one_upward_and_follow_chapman_along_the_horizon(gpu):
    inputs = atmosphere.Atmosphere(gpu).inputs(0.05, (0.1,) * 3)
    upward, level = evaluate(gpu, INCLUDE, "air_columns(x.x, x.y)", [(0, 1), (0, 0)], inputs, atmosphere.DEFINES)
    assert upward == pytest.approx(1, rel=0.01)
    heights_m = np.array([atmosphere.DEFINES[f"{name}_SCALE_HEIGHT_M"] for name in ("AIR", "HAZE")])
    assert level[:2] == pytest.approx(np.sqrt(np.pi * atmosphere.PLANET_RADIUS_M / 2 / heights_m), rel=0.01)


def test_phase_functions_integrate_to_one(gpu):
    cosines, weights = np.polynomial.legendre.leggauss(200)
    phases = evaluate(gpu, INCLUDE, "air_phases(x.x, 0.0), 0, 0", cosines, defines=atmosphere.DEFINES)
    assert 2 * np.pi * weights @ phases[:, :2] == pytest.approx(1, rel=1e-3)


def disort_sky(gpu, depth, albedo, sun_deg, elevations_deg, azimuths_deg):
    """The same air as flat layers: the radiance at the ground, and the irradiance."""
    depths = np.array(atmosphere.Atmosphere(gpu).inputs(depth, (albedo,) * 3)["u_air_depths"])
    edges_m = np.array([100, 30, 16, 8, 4, 2, 1, 0]) * 1000.0
    places_m = edges_m[1:, None] - np.diff(edges_m)[:, None] * (np.arange(64) + 0.5) / 64
    densities = evaluate(gpu, INCLUDE, "air_densities_per_m(x.x)", places_m.ravel(), defines=atmosphere.DEFINES)
    columns = densities.reshape(-1, 64, 4).mean(1) * -np.diff(edges_m)[:, None]
    cosines, weights = np.polynomial.legendre.leggauss(400)
    phases = evaluate(gpu, INCLUDE, "air_phases(x.x, 1.0), 0, 0", cosines, defines=atmosphere.DEFINES)[:, :2]
    moments = (weights * phases.T) @ np.polynomial.legendre.legvander(cosines, 99)
    moments /= moments[:, :1]

    radiances, irradiances = [], []
    for layers in np.moveaxis(columns[:, :, None] * depths, 2, 0):
        scattering = np.stack([layers[:, 0], atmosphere.DEFINES["HAZE_ALBEDO"] * layers[:, 1:3].sum(1)], 1)
        mixed = scattering @ moments / scattering.sum(1, keepdims=True)
        mixed[:, 0] = 1
        bottoms, albedos = layers.sum(1).cumsum(), np.minimum(scattering.sum(1) / layers.sum(1), 0.99999)
        beam = (np.sin(np.radians(sun_deg)), SUN_LX, 0)
        _, _, down, _, field = pydisort(
            bottoms, albedos, 16, mixed, *beam, f_arr=mixed[:, 16], NT_cor=True, BDRF_Fourier_modes=[albedo]
        )
        sines = -np.sin(np.radians(elevations_deg))
        radiances.append(subroutines.interpolate(field)(sines, bottoms[-1], np.radians(azimuths_deg)))
        irradiances.append(sum(down(bottoms[-1])))
    return (np.moveaxis(values, 0, -1) @ spectrum.rec709_from_samples() for values in (radiances, irradiances))


@pytest.mark.parametrize(
    ("depth", "albedo", "sun_deg"), [(0.05, 0.1, 50), (0.05, 0.8, 20), (0.4, 0.1, 30), (2, 0.1, 50)]
)
def test_sky_and_daylight_agree_with_disort(gpu, depth, albedo, sun_deg):
    elevations_deg, azimuths_deg = np.array([81, 63, 39, 27, 11]), np.array([25, 45, 91, 135, 179])
    radiance, irradiance = disort_sky(gpu, depth, albedo, sun_deg, elevations_deg, azimuths_deg)
    pixels = render(panorama(sun_deg, sky={"aerosol_depth": depth}, ground={"albedo": albedo})).pixels
    ours = pixels[(90 - elevations_deg) // 2][:, 90 + azimuths_deg // 2]
    assert np.abs(ours - radiance).sum() / radiance.sum() < 0.08
    assert pixels[-1, 0] * np.pi / albedo == pytest.approx(irradiance, rel=0.05)


@pytest.mark.parametrize("visibility_m", [3000, 20_000])
def test_contrast_falls_to_two_percent_at_the_visibility(visibility_m):
    """Seen through a long lens from 10 m up, against ground at a tenth of the distance; the haze's light cancels."""
    pitch = -np.degrees(10 / (visibility_m / 10) + visibility_m / 10 / 2 / atmosphere.PLANET_RADIUS_M)
    camera = {"position": [0, 0, 10], "pitch": pitch, "fov": 0.01}
    scene = clear_sky(60, (8, 8), camera=camera, sky={"visibility": visibility_m})
    lit = luminance(render({**scene, "camera": {**scene["camera"], "pitch": -90}}).pixels).mean()
    seen = luminance(render(scene).pixels).mean()
    haze = luminance(render({**scene, "camera": {**scene["camera"], "pitch": 0}}).pixels).mean()
    assert ((seen - haze) / (lit - haze)) ** 10 == pytest.approx(0.02, rel=0.3)


def test_twilight_fades_as_the_real_one_does():
    """The ends of civil and nautical twilight give about 3.4 and 0.008 lux, and a moonless night 0.001."""
    lux = luminance(clip(panorama({0: -6, 1: -12, 2: -30}, (16, 8)), 3))[:, -1, 0] * np.pi / 0.1
    assert np.log2(lux / (3.4, 0.008, 0.001)) == pytest.approx(0, abs=1.1)


def test_the_planets_blue_shadow_rises_under_a_pink_belt():
    opposite = render(panorama(-2, (360, 180))).pixels[:90, 0][::-1]  # a row a degree, from the horizon up
    redness = opposite[:, 0] / opposite[:, 2]
    belt = redness.argmax()
    assert 4 <= belt <= 14
    assert redness[belt] > 1.5 * redness[1]
    assert luminance(opposite[belt]) > 1.5 * luminance(opposite[1])


def test_a_frame_does_not_depend_on_those_before_it():
    scene = clear_sky({0: 20, 2: -15}, sky={"aerosol_depth": {0: 0.04, 2: 0.06}}, camera={"pitch": {0: -40, 2: 30}})
    last = clip(scene, 3)[-1]
    atmosphere._solutions.clear()
    assert np.array_equal(last, render({**scene, "output": {"size": [128, 72], "fps": 1, "frames": 3}}, 3).pixels)
