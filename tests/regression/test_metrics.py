import flip_evaluator
import numpy as np
import pytest

from cloudrender.regression.outcome import judge
from cloudrender.regression.picture import Picture
from cloudrender.tolerance import Tolerance


def outcome(expected, actual, **limits):
    return judge("", Picture.from_pixels(expected), Picture.from_pixels(actual), Tolerance(**limits)).outcome


def with_alpha(pixels, alpha):
    return np.dstack([pixels, np.full(pixels.shape[:2], alpha, pixels.dtype)])


def test_mean_is_the_librarys_ldr_flip(sky, patched):
    wanted = flip_evaluator.evaluate(np.float32(sky / 255), np.float32(patched / 255), "LDR")[1]
    assert outcome(sky, patched).metrics.mean_flip == pytest.approx(wanted, rel=1e-3)


@pytest.mark.parametrize("scale", [0.01, 1, 1e4])
def test_mean_is_the_librarys_hdr_flip_for_linear_light(sky, scale):
    light = np.float32((sky / 255) ** 2.2 * scale)
    light[5, 5] *= 300
    brighter = light * np.float32(1.2)
    wanted = flip_evaluator.evaluate(light, brighter, "HDR")[1]
    assert outcome(light, brighter).metrics.mean_flip == pytest.approx(wanted, rel=1e-3)


def test_psnr_and_largest_difference_follow_their_definitions(sky):
    actual = sky.copy()
    actual[:32] -= 10
    metrics = outcome(sky, actual).metrics
    assert metrics.psnr_db == pytest.approx(10 * np.log10(255**2 / 50), abs=1e-3)
    assert metrics.max_difference == pytest.approx(10 / 255, abs=1e-6)
    assert metrics.differing_pixels == 32 * 96


@pytest.mark.parametrize("level", [8, 30, 200])
@pytest.mark.parametrize("corner", [(0, 0), (43, 101), (172, 312)])
def test_a_black_patch_fails_locally_where_the_mean_misses_it(level, corner):
    expected = np.full((180, 320, 3), level, np.uint8)
    actual = expected.copy()
    top, left = corner
    actual[top : top + 8, left : left + 8] = 0
    found = outcome(expected, actual)
    assert found.metrics.mean_flip < Tolerance.mean
    assert found.status == "failed"
    assert found.metrics.worst_window == (left, top, 8, 8)


def test_scattered_rounding_passes_but_is_not_exact(sky):
    rounded = sky + (np.random.default_rng(0).random(sky.shape) < 0.01).astype(np.uint8)
    assert outcome(sky, rounded).status == "passed"
    assert outcome(sky, rounded, exact=True).status == "failed"


@pytest.mark.parametrize("black", [np.zeros((16, 16, 3), np.uint8), np.zeros((16, 16, 3), np.float32)])
def test_alpha_alone_fails_even_on_black(black):
    opaque = 255 if black.dtype == np.uint8 else 1
    assert outcome(with_alpha(black, opaque), with_alpha(black, 0.8 * opaque)).status == "failed"
    assert outcome(black, with_alpha(black, opaque), exact=True).status == "passed"


def test_colour_under_full_transparency_counts_only_when_exact(sky, patched):
    pair = with_alpha(sky, 0), with_alpha(patched, 0)
    assert outcome(*pair).status == "passed"
    assert outcome(*pair, exact=True).status == "failed"


@pytest.mark.parametrize(("ground", "spot"), [(0, 1), (0, 1e-12), (1e-30, 1), (1, 3e38), (-1, 1)])
def test_extreme_linear_pictures_are_judged_both_ways(ground, spot):
    plain = np.full((24, 24, 3), ground, np.float32)
    spotted = plain.copy()
    spotted[8:16, 8:16] = spot
    for pair in (plain, spotted), (spotted, plain):
        found = outcome(*pair)
        assert found.status == "failed"
        assert Tolerance.local < found.metrics.local_flip <= 1


@pytest.mark.parametrize("value", [np.nan, np.inf])
def test_invalid_values_fail_even_when_both_sides_have_them(value):
    light = np.ones((8, 8, 3), np.float32)
    light[2, 5, 1] = value
    found = outcome(light, light, mean=1, local=1)
    assert found.status == "failed"
    assert "actual picture has NaN or infinite values in 1 pixel, the first at x=5, y=2" in found.reasons[1]


def test_a_picture_smaller_than_the_window():
    assert outcome(np.uint8([[200]]), np.uint8([[100]])).metrics.worst_window == (0, 0, 1, 1)
