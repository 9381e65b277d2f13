"""Frame numbers that start elsewhere than 1, and the picture formats beside PNG."""

from pathlib import Path

import imageio_ffmpeg
import numpy as np
import OpenEXR
import pytest
from PIL import Image

import cloudrender
from cloudrender import api
from cloudrender.output.stills import read_stills


def pixels(path):
    return next(read_stills(Path(path), 10**6))


def greys(path):
    _, *frames = imageio_ffmpeg.read_frames(path)
    return [np.frombuffer(frame, np.uint8).mean() for frame in frames]


def names(folder):
    return sorted(path.name for path in Path(folder).iterdir())


@pytest.mark.parametrize(("first", "options"), [(0, []), (1001, ["--workers=1"])])
def test_first_frame_renumbers_the_same_pictures(cli, render, first, options):
    render("plain/a.####.png")
    renumbered = f"--set=output.first_frame={first}"
    later = render("shot/a.####.png", renumbered, f"--frames={first + 1}-{first + 5}", *options)
    assert sorted(later.frames) == list(range(first + 1, first + 6))
    assert f"missing: frame {first}" in cli("encode", "shot", "-o", "a.mp4", status=2).err
    assert render("shot/a.####.png", renumbered).frames == [first]
    assert names("shot") == [f"a.{first + step:04d}.png" for step in range(6)]
    for plain, shot in zip(names("plain"), names("shot"), strict=True):
        assert np.array_equal(pixels(f"plain/{plain}"), pixels(f"shot/{shot}"))
    cli("encode", "shot", "-o", "a.mp4")
    render("b.mp4", renumbered)
    assert greys("a.mp4") == greys("b.mp4")
    assert f"ends at frame {first + 5}" in render("a.png", renumbered, f"--frames={first + 6}", status=2).err
    assert f"count from {first}" in render("a.png", renumbered, f"--frames={first - 1}", status=2).err


def test_every_command_counts_from_first_frame(cli, render):
    renumbered = "--set=output.first_frame=1001"
    assert render("a.png", renumbered).frames == [1001]
    cli("test", "scene.yaml", renumbered, "--set=test.frames=[first,1002,last]", "--update")
    assert names("references/scene")[1::2] == ["1001.png", "1002.png", "1006.png"]
    assert np.array_equal(pixels("references/scene/1001.png"), pixels("a.png"))
    assert "starts at 1001" in cli("test", "scene.yaml", renumbered, "--set=test.frames=1", status=2).err
    box = "--origin=0,0,1100", "--size=2,2,2", "--cell=1", "--set=clouds=[{type: slab, extinction: {0: 0.01, 1: 1}}]"
    cli("export", "scene.yaml", "-o", "a.#.npy", "--frames=1001", renumbered, *box)
    assert np.load("a.1001.npy") == pytest.approx(0.01)


def test_render_frames_sets_up_once_and_streams(monkeypatch):
    scene = cloudrender.load_scene("scene.yaml", ["output.first_frame=0"])
    singly = [cloudrender.render_frame(scene, number) for number in range(6)]
    assert np.array_equal(cloudrender.render_frame(scene), singly[0])
    made, renderer = [], api.Renderer
    monkeypatch.setattr(api, "Renderer", lambda *arguments: made.append(1) or renderer(*arguments))
    assert np.array_equal(list(cloudrender.render_frames(scene)), singly)
    assert len(made) == 1
    pairs = zip(cloudrender.render_frames(scene, "0-4x2"), cloudrender.render_frames(scene, [5, 3, 1]), strict=True)
    assert np.array_equal(list(pairs), list(zip(singly[::2], singly[::-2], strict=True)))
    with pytest.raises(cloudrender.InputError, match="run from 0 to 5"):
        cloudrender.render_frames(scene, [0, 6])


@pytest.mark.parametrize("depth", ["--bit-depth=8", "--bit-depth=16"])
@pytest.mark.parametrize("transparent", ["false", "true"])
def test_tiff_holds_what_png_holds(render, depth, transparent):
    for name in "a.png", "a.tif":
        render(name, depth, f"--set=output.transparent={transparent}", "--set=ground=flat")
    assert np.array_equal(pixels("a.tif"), pixels("a.png"))
    assert np.array_equal(Image.open("a.tif"), Image.open("a.png"))


@pytest.mark.parametrize("suffix", ["jpg", "tiff"])
def test_a_sequence_resumes_and_joins(cli, render, suffix):
    render(f"out/a.#.{suffix}")
    cut = Path(f"out/a.4.{suffix}")
    cut.write_bytes(cut.read_bytes()[:-30])
    assert "damaged: frame 4" in cli("encode", "out", "-o", "a.mp4", status=2).err
    assert render(f"out/a.#.{suffix}").frames == [4]
    cli("encode", "out", "-o", "a.mp4")
    render("b.mp4")
    assert greys("a.mp4") == pytest.approx(greys("b.mp4"), abs=1)


def test_jpeg_says_that_it_drops_alpha(render):
    assert render("a.#.jpg", "--set=output.transparent=true").notes.count("laid over black") == 1
    assert pixels("a.1.jpg")[..., :3].max() == 0


def test_half_floats_keep_the_light_or_say_what_they_cut(render):
    def channels(name):
        return OpenEXR.File(name).channels()

    render("full.exr", "--layers")
    assert "cut" not in render("half.exr", "--layers", "--bit-depth=16").notes
    assert channels("half.exr")["RGB"].pixels.dtype == np.float16
    assert channels("half.exr")["depth.Z"].pixels.dtype == np.float32
    np.testing.assert_allclose(channels("half.exr")["RGB"].pixels, channels("full.exr")["RGB"].pixels, rtol=1e-3)
    assert render("half.exr", "--layers").frames == [1]
    bright = render("sun.exr", "--bit-depth=16", "--set=camera.exposure=none", "--set=sky.luminance=1e6")
    assert "above 65,504" in bright.notes
    assert (channels("sun.exr")["RGB"].pixels == 65504).all()


def test_only_a_panorama_is_marked_as_an_environment_map(render):
    render("view.exr")
    render("all.exr", "--set=camera.projection=equirectangular")
    assert "envmap" not in OpenEXR.File("view.exr").header()
    assert OpenEXR.File("all.exr").header()["envmap"] == OpenEXR.ENVMAP_LATLONG


@pytest.mark.parametrize(
    ("name", "numbers", "arguments"),
    [
        ("a.{:04d}.png", range(-4, 0), ["in"]),
        ("a.{:04d}.png", range(-2, 2), ["in/a.####.png"]),
        ("a.{:04d}.png", range(-2, 2), ["in/a.####.png", "--frames=-2-1"]),
        ("a_{:d}.jpg", range(-11, -7), ["in"]),
        ("a.{:-05d}.png", range(-4, 0), ["in/a.####.png"]),
        ("shot-{:04d}.png", range(1, 5), ["in"]),
    ],
)
def test_negative_numbers_play_in_rising_order(cli, name, numbers, arguments):
    Path("in").mkdir()
    for step, number in enumerate(numbers):
        Image.new("L", (16, 16), 50 + 40 * step).save(Path("in", name.format(number)))
    cli("encode", *arguments, "-o", "a.mp4")
    assert greys("a.mp4") == pytest.approx([50, 90, 130, 170], abs=3)


def test_frames_with_other_digits_are_named(cli):
    for name in "a.0001.png", "a.0002.png", "a.3.png":
        Image.new("L", (16, 16)).save(name)
    assert "left out, for their number of digits: a.3.png" in cli("encode", "a.####.png", "-o", "a.mp4").err
