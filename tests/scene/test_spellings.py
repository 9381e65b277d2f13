"""A value gives what its writer meant, or an error that names the cause."""

import math

import pytest

from cloudrender.scene.spelling.colours import read_colour_with_alpha
from cloudrender.scene.track import Track

ORANGE = (1.0, 0.246201, 0.0)


@pytest.mark.parametrize("layout", ["{}:\n  {}: {}  # a comment\n", "{}: {{{}: {}}}"], ids=["block", "braces"])
@pytest.mark.parametrize(
    ("key", "written", "meant"),
    [
        ("camera.shutter", "1e-3", 0.001),
        ("camera.shutter", "1/48", 1 / 48),
        ("camera.shutter", "20 ms", 0.02),
        ("sun.illuminance", "1.0e3", 1000),
        ("sun.illuminance", "128 000 lx", 128_000),
        ("sun.illuminance", "1.280,5", 1280.5),
        ("sun.illuminance", "1,280.5", 1280.5),
        ("sun.illuminance", "1_280", 1280),
        ("render.seed", "0100", 100),
        ("output.transparent", "no", False),
        ("output.transparent", "On", True),
        ("output.transparent", "TRUE", True),
        ("output.size", "1920x1080", (1920, 1080)),
        ("output.size", "1920 × 1080", (1920, 1080)),
        ("output.size", "1080p", (1920, 1080)),
        ("output.size", "480p", (854, 480)),
        ("output.size", "4K", (3840, 2160)),
        ("output.size", "{width: 640, height: 480}", (640, 480)),
        ("output.fps", "29.97", 30000 / 1001),
        ("output.fps", "29,97", 30000 / 1001),
        ("output.fps", "30000/1001", 30000 / 1001),
        ("output.fps", "23.98 fps", 24000 / 1001),
        ("output.fps", "12.5", 12.5),
        ("output.duration", "1:30", 90),
        ("output.duration", "1 min 30 s", 90),
        ("output.duration", "2 Minutes", 120),
        ("time.speed", "2 min/s", 120),
        ("time.speed", "120x", 120),
        ("wind.speed", "36 km/h", 10),
        ("wind.speed", "10 knots", 5.144444),
        ("wind.speed", "0,500", 0.5),
        ("wind.from", "NW", 315),
        ("wind.from", "south-west", 225),
        ("location.latitude", "33.9 S", -33.9),
        ("location.latitude", "47°24′36″N", 47.41),
        ("location.longitude", "W 122,4", -122.4),
        ("camera.pitch", "−10°", -10),
        ("camera.pitch", "0.5 rad", math.degrees(0.5)),
        ("camera.position", "[2 km, -1 mi, 1000 ft]", (2000, -1609.344, 304.8)),
        ("camera.position", "{x: 1, y: 2.000, z: 3 km}", (1, 2, 3000)),
        ("camera.projection", "FishEye", "fisheye"),
        ("camera.exposure", "None", "none"),
        ("camera.exposure", "12", 12),
        ("camera.exposure_compensation", "-2/3 EV", -2 / 3),
        ("moon.phase", "Full", 1),
        ("moon.phase", "35 %", 0.35),
    ],
)
def test_usual_spellings(load, layout, key, written, meant):
    section, name = key.split(".")
    value = getattr(getattr(load(layout.format(section, name, written)), section), name.replace("from", "from_"))
    assert (value.at(0) if isinstance(value, Track) else value) == pytest.approx(meant)


@pytest.mark.parametrize("layout", ["ground:\n  type: flat\n  albedo: {} # warm", "ground: {{albedo: {}, type: flat}}"])
@pytest.mark.parametrize(
    "written", ["#ff8800", "'#FF8800'", "#f80", "ff8800", "rgb(255, 136, 0)", "hsl(32, 100%, 50%)", "[1, 0.246201, 0]"]
)
def test_colours(load, layout, written):
    assert load(layout.format(written)).ground.albedo.at(0) == pytest.approx(ORANGE, abs=1e-6)


@pytest.mark.parametrize("written", ["0.05 1/m", "5e-2/m", "50 km^-1", "50 per km", "0,05 m⁻¹"])
def test_extinctions(load, written):
    assert load(f"clouds: [{{extinction: {written}}}]").clouds[0].extinction.at(0) == 0.05


def test_named_colours_are_srgb_and_alpha_is_linear():
    assert read_colour_with_alpha("Dark Gray") == pytest.approx((0.396755,) * 3 + (1,), abs=1e-6)
    assert read_colour_with_alpha("#ff880080") == pytest.approx((*ORANGE, 128 / 255), abs=1e-6)
    assert read_colour_with_alpha("rgba(255, 136, 0, 0.5)") == pytest.approx((*ORANGE, 0.5), abs=1e-6)


def test_a_comment_that_looks_like_a_colour_stays_a_comment(load):
    scene = load("camera: #bad\n  fov: 50\nclouds: #add\n- coverage: 0.5 #123\n")
    assert (scene.camera.fov.at(0), scene.clouds[0].coverage.at(0)) == (50, 0.5)


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ("output: {size: 16:9}", "output.size: '16:9' is a ratio"),
        ("output: {fps: .nan}", "output.fps: expected a frame rate, not '.nan'"),
        ("output: {fps: 1e999}", "finite"),
        ("output: {fps: 1/0}", "divides by zero"),
        ("output: {frames: true}", "whole number"),
        ("output: {frames: 2.5}", "whole number"),
        ("clouds: [{base: '1,500'}]", "could mean 1500 or 1.500"),
        ("clouds: [{base: {0: 900, 1: 1.500}}]", "clouds.0.base.1: '1.500' could mean 1500 or 1.5"),
        ("output: {frames: 1.000}", "could mean 1000 or 1;"),
        ("clouds: [{base: 2 kg}]", "its units are m, km"),
        ("clouds: [{base: 1000-2000}]", "expected a height"),
        ("clouds: [{coverage: 35}]", "did you mean 35%?"),
        ("clouds: [{coverage: no}]", "expected a fraction, not 'no'"),
        ("clouds: [{coverage: [0, 1]}]", "keyframes, where allowed, are written"),
        ("wind: {speed: 2 km}", "its units are m/s"),
        ("camera: {position: [0, 0, 2,5]}", "write decimals with a point"),
        ("camera: {position: [0, 0]}", "expected 3 values, not 2"),
        ("ground: {type: flat, albedo: [255, 136, 0]}", "rgb(R, G, B)"),
        ("ground: {type: flat, albedo: oragne}", "did you mean 'orange'?"),
        ("ground: {type: flat, albedo: '#ff880080'}", "takes no alpha"),
    ],
)
def test_what_is_unclear_is_refused_with_its_cause(refusal, text, cause):
    assert cause in refusal(text)
