"""Whole frames of the default cumulus: purity, sampling, tiles and history."""

import numpy as np
import pytest

from cloudrender.frame import Request
from cloudrender.gl.program import Program
from cloudrender.passes import quality
from cloudrender.pipeline import tiles
from cloudrender.pipeline.renderer import Renderer
from cloudrender.scene.load import scene_from_mapping
from tests.support import render


def sky(**sections):
    base = {"output": {"size": [160, 96], "frames": 24}, "time": {"speed": 120}, "ground": "flat"}
    return {**base, **sections}


def frames(mapping, numbers, encoding="srgb8"):
    with Renderer(scene_from_mapping(mapping)) as renderer:
        return [renderer.render(number, Request(encoding)).pixels for number in numbers]


def difference(a, b):
    return np.abs(a.astype(float) - b).mean()


@pytest.mark.parametrize("settings", [{}, {"quality": "draft", "reprojection": 4}], ids=["standard", "reprojected"])
def test_frame_seven_alone_is_frame_seven_of_the_sequence(settings):
    scene = sky(render=settings, camera={"heading": {0: 0, 1: 10}})
    *_, sixth, seventh, sixth_again = frames(scene, [5, 6, 7, 6])
    assert np.array_equal(frames(scene, [7])[0], seventh)
    assert np.array_equal(sixth, sixth_again)
    assert not np.array_equal(sixth, seventh)


def test_further_frames_take_no_more_gl_objects():
    with Renderer(scene_from_mapping(sky(render={"quality": "draft"}, camera={"heading": {0: 0, 1: 90}}))) as renderer:
        counts = []
        for number in range(1, 5):
            renderer.render(number)
            counts.append(len(renderer._gpu._owned) + len(renderer._gpu._framebuffers))
    assert counts[1] == counts[3]


def test_the_march_reads_no_target_whose_size_would_have_it_compiled_again(monkeypatch):
    """The exposure's glance is 64 wide, and the scouts of a picture 124 wide are 32."""
    sides, bind = set(), Program.bind

    def noting_bind(program, inputs):
        if program.name == "march/march.frag":
            sides.update(*(texture.size for texture in (inputs["u_surface"], *inputs["u_scouted"])))
        return bind(program, inputs)

    monkeypatch.setattr(Program, "bind", noting_bind)
    assert frames(sky(output={"size": [124, 32]}), [1])[0].shape == (32, 124, 3)
    assert len(sides) > 4 and all(side.bit_count() > 1 for side in sides)


def test_tiles_leave_no_seams(monkeypatch):
    whole = frames(sky(), [1])[0]
    monkeypatch.setattr(tiles, "LARGEST_TILE_PX", (64, 64))
    assert np.abs(frames(sky(), [1])[0].astype(int) - whole).max() <= 1


def test_more_samples_come_nearer_the_converged_picture():
    crisp = [{"type": "cumulus", "density": 3}]  # soft cloud has few rough pixels to spend samples on
    converged, *others = (frames(sky(clouds=crisp, render=s), [1])[0] for s in ({"samples": 24}, {"samples": 1}, {}))
    one, adaptive = (difference(picture, converged) for picture in others)
    assert adaptive < 0.9 * one < 3


def test_one_sample_is_calmed_where_it_is_grainy_and_keeps_its_light(monkeypatch):
    scene = sky(camera={"fov": 12, "pitch": 14, "exposure": "none"}, clouds=["stratocumulus"], render={"samples": 1})
    calmed = render(scene).pixels
    monkeypatch.setattr(quality, "_CALMING", 0)
    grainy = render(scene).pixels
    assert np.abs(np.diff(calmed, 4, 1)).mean() < 0.9 * np.abs(np.diff(grainy, 4, 1)).mean()
    assert calmed.mean() == pytest.approx(grainy.mean(), rel=0.005)


def reprojection_errors(time_speed):
    """Of a plain and a reprojected frame, with a turning camera in a gale."""
    gale = {"wind": {"speed": 40}, "camera": {"heading": {0: 0, 1: 12}}, "time": {"speed": time_speed}}
    gale["output"] = {"size": [160, 96], "frames": 5}
    settings = ({"samples": 12}, {}, {"reprojection": 8})
    converged, *others = (frames(sky(**gale, render={"quality": "draft", **s}), [5])[0].astype(float) for s in settings)
    return [picture - converged for picture in others]


def test_reprojection_lowers_noise():
    plain, blended = reprojection_errors(20)
    assert np.abs(blended).mean() < 0.92 * np.abs(plain).mean()


def test_reprojection_leaves_no_ghosts_behind_racing_clouds():
    """They cross several pixels a frame, and stand 150 levels above the sky."""
    _, blended = reprojection_errors(120)
    assert np.abs(blended.reshape(24, 4, 40, 4, 3).mean((1, 3))).max() < 25


def test_an_open_shutter_blurs_along_the_wind():
    def slopes(shutter):
        camera = {"pitch": 90, "heading": 0, "fov": 110, "shutter": shutter}
        scene = sky(camera=camera, wind={"speed": 50, "from": 270}, render={"quality": "draft", "samples": 8})
        opacity = render(scene, layers=True).layers["cloud_opacity"]
        return np.array([np.square(np.diff(opacity, axis=axis)).mean() for axis in (1, 0)])

    along, across = slopes("1/15") / slopes(0)
    assert along < 0.4 and along < 0.7 * across


def test_distant_clouds_do_not_flicker_from_altitude():
    camera = {"position": {0: [0, 0, 12_000], 1: [0, 240, 12_000], "ease": "linear"}, "pitch": -12, "fov": 50}
    clip = np.array(frames(sky(camera=camera, time={"speed": 24}), range(10, 14)), float)
    jerk = np.abs(np.diff(clip, 2, axis=0))
    assert jerk.mean() < 1 and np.percentile(jerk, 99.9) < 16


def test_the_view_inside_a_cloud_is_an_even_white_out():
    camera = {"position": [0, 0, 1200], "projection": "equirectangular"}
    frame = render(sky(camera=camera, clouds=[{"coverage": 1}], render={"samples": 4}), layers=True)
    light = frame.pixels.mean(-1)
    assert frame.layers["cloud_opacity"].min() > 0.99
    assert np.median(frame.layers["depth"]) < 100
    assert light.min() > 0.25 * light.max()
    assert np.abs(np.diff(light, axis=0)).mean() < 0.03 * light.mean()


def test_the_extra_layers_give_depth_opacity_and_shadow():
    slab = {"type": "slab", "base": 1000, "top": 1010, "extinction": 0.1}
    camera = {"position": [0, 0, 500], "projection": "equirectangular"}
    layers = render(sky(camera=camera, clouds=[slab], sun={"elevation": 90, "azimuth": 0}), layers=True).layers
    assert layers["depth"][0].mean() == pytest.approx(505, abs=6)
    assert layers["depth"][-1].mean() == pytest.approx(500, abs=1)
    assert layers["cloud_opacity"][0].mean() == pytest.approx(1 - np.exp(-1), abs=0.01)
    assert layers["ground_shadow"][-1].mean() > 0.1
    assert layers["ground_shadow"][0].max() == layers["cloud_opacity"][-1].max() == 0


@pytest.mark.parametrize(
    ("camera", "column", "row"),
    [
        ({"projection": "equirectangular", "heading": 90}, 0.5 + 30 / 360, 0.5 - 20 / 180),
        ({"heading": 120, "pitch": 0, "fov": 90}, 0.5, 0.5 - np.tan(np.radians(20))),
        ({"projection": "fisheye", "heading": 120, "pitch": 0, "fov": 180}, 0.5, 0.5 - 2 * 20 / 180),
    ],
)
def test_the_sun_stands_where_each_projection_puts_it(camera, column, row):
    scene = sky(camera=camera, sun={"azimuth": 120, "elevation": 20}, clouds=[], output={"size": [200, 100]})
    light = render(scene).pixels.sum(-1)
    brightest = np.array(np.unravel_index(light.argmax(), light.shape)) + 0.5
    np.testing.assert_allclose(brightest, [100 * row, 200 * column], atol=1)


@pytest.mark.parametrize("coverage", [0.1, 0.5, 0.9])
def test_the_picture_from_20_km_has_the_coverage(coverage):
    camera = {"position": [0, 0, 20_000], "pitch": -90, "fov": 70}
    output = {"size": [128, 128], "transparent": True}
    scene = sky(camera=camera, output=output, ground="none", clouds=[{"coverage": coverage}])
    assert (render(scene).pixels[..., 3] > 0.5).mean() == pytest.approx(coverage, abs=0.07)


def test_a_cloudy_sunset_neither_pops_nor_flickers():
    """Bloom and exposure included; the sun sinks behind clouds by a sixth of a degree a frame."""
    sun = {"azimuth": 0, "elevation": {0: 2, 1: -2, "ease": "linear"}}
    scene = sky(sun=sun, time={"speed": 8}, output={"size": [128, 72], "frames": 24}, render={"quality": "draft"})
    brightness = np.array(frames(scene, range(7, 21)), float).reshape(-1, 2, 36, 2, 64, 3).mean((2, 4))
    assert np.abs(np.diff(brightness, 2, axis=0)).max() < 4
    assert brightness[-1].mean() > 10


def test_a_draft_marches_at_reduced_size_yet_keeps_the_skyline_sharp():
    """Dark cloud right behind a bright horizon must not bleed onto the ground's first row."""
    slab = {"type": "slab", "base": 0, "top": 3000, "extinction": 1e-4, "albedo": 0}
    scene = sky(clouds=[slab], camera={"position": [0, 0, 1], "pitch": 0.07}, output={"size": [1280, 360]})
    draft, full = (render({**scene, "render": {"quality": q, "samples": 1}}, layers=True) for q in ("draft", "final"))
    assert not np.array_equal(draft.pixels, full.pixels)
    assert np.ptp(full.layers["cloud_opacity"][178:184]) > 0.8
    assert np.abs(draft.layers["cloud_opacity"] - full.layers["cloud_opacity"]).max() < 0.15
