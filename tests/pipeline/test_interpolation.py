"""Frames that are blended from rendered ones."""

import numpy as np
import pytest
from scipy import ndimage

from cloudrender.batch.job import Job
from cloudrender.frame import Request
from cloudrender.pipeline import tiles
from cloudrender.pipeline.motion import motion_between
from cloudrender.pipeline.renderer import Renderer
from cloudrender.pipeline.spans import Span, Spans
from cloudrender.scene.load import scene_from_mapping
from tests.support import render

# The clouds cross several pixels in a span, and hardly change.
WINDY = {
    "output": {"size": [160, 96], "frames": 12},
    "time": {"speed": 3},
    "wind": {"speed": 60, "from": 270},
    "camera": {"pitch": 18, "fov": 50},
    "ground": "flat",
}
UNBLENDED = {"render": {"interpolate": False}}


def clip(mapping, frames, request=Request("linear", profile=True)):  # noqa: B008 (it is frozen)
    with Renderer(scene_from_mapping(mapping)) as renderer:
        return {number: renderer.render(number, request) for number in frames}


def marched(frames):
    return [number for number, frame in frames.items() if "march/march" in frame.seconds]


@pytest.fixture(scope="module")
def windy():
    return clip(WINDY, range(1, 13))


def test_motion_is_found_for_each_part_of_a_picture():
    pattern = 0.5 + 2 * ndimage.gaussian_filter(np.random.default_rng(0).normal(size=(90, 131)), 3, mode="wrap")
    moved = [ndimage.shift(pattern, shift, mode="grid-wrap") for shift in ((-2.5, 7.25), (0, -1))]
    later = np.vstack([moved[0][:45], moved[1][45:]])
    shifts_px, unexplained = motion_between(pattern.astype("f4"), later.astype("f4"))
    assert shifts_px[:, 10:32, 12:-12].mean((1, 2)) == pytest.approx((7.25, -2.5), abs=0.1)
    assert shifts_px[:, 58:-10, 12:-12].mean((1, 2)) == pytest.approx((-1, 0), abs=0.1)
    assert np.abs(unexplained[10:32]).mean() < 0.05 * np.abs(later - pattern)[10:32].mean()


def test_a_slow_clip_renders_only_the_ends_of_its_spans(windy):
    assert marched(windy) == [1, 2, 10]  # the second needs the ninth, and the tenth needs the last
    assert np.array_equal(windy[12].pixels, render(WINDY | UNBLENDED, 12).pixels)


@pytest.mark.parametrize(
    ("speed", "frames", "lasting"), [(3, 13, [1, 9, 13]), (3, 12, [1, 9]), (3, 4, []), (4, 13, [9, 13]), (12, 13, [])]
)
def test_only_the_ends_of_long_and_safe_spans_last(speed, frames, lasting):
    changes = {"time": {"speed": speed}, "output": {"frames": frames}}
    spans = Spans.of(scene_from_mapping(WINDY | changes))
    assert [frame for frame in range(1, frames + 1) if spans.lasts(frame)] == lasting


@pytest.mark.parametrize(("elevation", "most_share"), [(50, 0.97), (0.5, 0.6)])
def test_a_frame_that_lasts_has_less_noise(elevation, most_share):
    """The sun is out of view, or the few pixels of its disc would be most of the error."""
    sky = WINDY | {"clouds": ["altocumulus"], "sun": {"azimuth": 20, "elevation": elevation}}
    true = render(sky | {"render": {"samples": 32}}, 1).pixels
    lasting, passing = (np.abs(render(scene, 1).pixels - true).mean() for scene in (sky, sky | UNBLENDED))
    assert lasting < most_share * passing


def test_a_blended_frame_follows_the_clouds(windy):
    def softened(pixels):
        return ndimage.gaussian_filter(pixels, (1, 1, 0))

    true = softened(render(WINDY | UNBLENDED, 4).pixels)
    faded = softened(5 / 8 * windy[1].pixels + 3 / 8 * windy[9].pixels)
    error = np.abs(softened(windy[4].pixels) - true).mean()
    assert error < 0.01 * true.mean()
    assert error < 0.6 * np.abs(faded - true).mean()


def test_a_frame_is_the_same_however_it_is_reached_or_asked_for(windy):
    for number, frame in clip(WINDY, [11, 6, 9, 3], Request("linear", layers=True, debug=True)).items():
        assert np.array_equal(frame.pixels, windy[number].pixels)
        assert "march-march" in frame.debug


def test_its_layers_move_with_it():
    blended, true = (render(scene, 5, layers=True).layers for scene in (WINDY, WINDY | UNBLENDED))
    ends = [frame.layers for frame in clip(WINDY, (1, 9), Request(layers=True)).values()]
    error, *left_behind = (np.abs(own["cloud_opacity"] - true["cloud_opacity"]).mean() for own in (blended, *ends))
    assert error < 0.5 * min(left_behind)
    is_cloud = true["cloud_opacity"] > 0.9
    assert np.median(blended["depth"][is_cloud] / true["depth"][is_cloud]) == pytest.approx(1, abs=0.01)


def test_tiles_give_the_same_blend(windy, monkeypatch):
    monkeypatch.setattr(tiles, "LARGEST_TILE_PX", (96, 64))
    assert np.abs(render(WINDY, 4).pixels - windy[4].pixels).mean() < 1e-4


def test_clouds_that_change_more_than_they_move_are_rendered():
    growing = WINDY | {"clouds": [{"type": "cumulus", "coverage": {0: 0.1, 0.5: 0.7}}]}
    assert np.array_equal(clip(growing, range(1, 5))[4].pixels, render(growing | UNBLENDED, 4).pixels)


def test_a_world_at_rest_keeps_its_picture():
    frames = clip(WINDY | {"time": {"speed": 0}}, (1, 4))
    assert frames[4].pixels == pytest.approx(frames[1].pixels, rel=1e-6)


@pytest.mark.parametrize(
    "change",
    [
        {"time": {"speed": 13}},
        {"camera": {"heading": {0: 0, 9: 1}}},
        {"sky": {"aerosol_depth": {0.1: 0.1, 0.15: 0.5, 0.2: 0.1}}},
        {"sun": {"azimuth": 0, "elevation": -12}},
        {"sun": {"azimuth": 0, "elevation": {0: 20, 9: 25}}},
        {"ground": "water"},
        {"ground": {"type": "hills", "water_level": 100}},
    ],
    ids=["fast", "pan", "flash", "stars", "racing sun", "waves", "lake"],
)
def test_what_two_frames_cannot_show_is_not_blended(change):
    assert Spans.of(scene_from_mapping(WINDY)).is_slow(Span(1, 9))
    assert not Spans.of(scene_from_mapping(WINDY | change)).is_slow(Span(1, 9))


@pytest.mark.parametrize(
    "change",
    [
        UNBLENDED,
        {"render": {"samples": 1}},
        {"render": {"quality": "final"}},
        {"render": {"integrator": "path"}},
        {"clouds": ["cumulus", "contrails"]},
        {"clouds": ["dome"]},
    ],
)
def test_some_scenes_have_every_frame_rendered(change):
    assert Spans.of(scene_from_mapping(WINDY | change)) is None


@pytest.mark.parametrize(("speed", "lengths"), [(1, [8, 4]), (40, [2, 2, 2, 2, 1, 3]), (120, [1] * 12)])
def test_workers_get_whole_spans(speed, lengths):
    job = Job.of(scene_from_mapping(WINDY | {"time": {"speed": speed}}), Request())
    assert [len(share) for share in job.shares(range(1, 13))] == lengths
