import numpy as np
import pytest
from scipy.interpolate import PchipInterpolator


@pytest.fixture
def track(load):
    return lambda keys, key="exposure_compensation": getattr(load(f"camera: {{{key}: {keys}}}").camera, key)


@pytest.mark.parametrize(
    ("ease", "quarter_way"),
    [("linear", 2), ("smooth", 1.25), ("ease-in-out", 1.25), ("in", 0.5), ("out", 3.5), ("hold", 0), ("spline", 2)],
)
def test_easing(track, ease, quarter_way):
    eased = track(f"{{5 s: 8, 1: 0, ease: {ease}}}")
    assert [eased.at(video_s) for video_s in (-9, 1, 2, 5, 9)] == pytest.approx([0, 0, quarter_way, 8, 8])


def test_a_key_may_have_its_own_ease(track):
    eased = track("{0: {value: 0, ease: hold}, 1: 4, 2: 8}")
    assert (eased.at(0.5), eased.at(1.5), eased.is_constant, eased.values) == (0, 6, False, (0, 4, 8))


def test_a_camera_path_is_a_monotone_cubic_through_its_keys(track):
    times, points = (
        [0, 1, 3, 4, 7, 8],
        [[0, 0, 900], [50, 9, 2], [70, 80, 2], [300, 0, 500], [310, -40, 700], [0, 0, 2]],
    )
    path = track(dict(zip(times, points, strict=True)), "position")
    inner = np.linspace(1, 7, 61)  # the two ends' tangents are a matter of taste
    np.testing.assert_allclose([path.at(at) for at in inner], PchipInterpolator(times, points)(inner), atol=1e-9)
    assert min(path.at(at)[2] for at in np.linspace(0, 8, 200)) == 2


@pytest.mark.parametrize(
    ("keys", "half_way"),
    [("{0: 350, 2: 10}", 0), ("{0: 10, 2: 330}", 350), ("{0: 10.1, 2: 370.1}", 190.1), ("{0: W, 2: N}", 315)],
)
def test_headings_turn_the_short_way_unless_a_full_turn_is_written(track, keys, half_way):
    assert track(keys, "heading").at(1) % 360 == pytest.approx(half_way)


@pytest.mark.parametrize(
    ("keys", "message"),
    [
        ("{}", "expected from 1 to"),
        ("{ease: smooth}", "expected from 1 to"),
        ("{60: 1, 1 min: 2}", "camera.roll.1 min: is the same time as '60'"),
        ("{0: 1, easing: in}", "did you mean 'ease'?"),
        ("{0: 1, ease: smoth}", "camera.roll.ease: unknown ease 'smoth'; did you mean 'smooth'?"),
        ("{0.5: {val: 1}}", "camera.roll.0.5: expected a value, or {value"),
    ],
)
def test_bad_keyframes(refusal, keys, message):
    assert message in refusal(f"camera: {{roll: {keys}}}")
