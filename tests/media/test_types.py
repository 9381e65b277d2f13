"""The named types' density, seen from straight above with no light."""

import numpy as np
import pytest
from PIL import Image
from scipy import ndimage

from cloudrender.passes.media.plan import PATTERN_PERIOD
from tests.media.overhead import COLUMNS, Overhead, likeness


@pytest.mark.parametrize(
    "layer",
    [
        {"type": "cumulus"},
        {"type": "cumulus", "top": 1500},
        {"type": "cumulus", "top": 5000},
        {"type": "cumulonimbus"},
        {"type": "stratocumulus"},
        {"type": "stratus"},
        {"type": "altocumulus"},
        {"type": "cirrus"},
        {"type": "fog"},
        {"type": "nimbostratus", "rain": 0},
        {"type": "altocumulus", "species": "floccus"},
    ],
    ids=lambda layer: "-".join(map(str, layer.values())),
)
def test_the_covered_fraction_is_the_coverage(gpu, layer):
    sky = Overhead(gpu, {**layer, "coverage": {0: 0, 10: 1, "ease": "linear"}}, columns=80, render={"seed": 5})
    covering = {"cirrus": 0.065, "fog": 0.2}.get(layer["type"], 0.5)  # these two seldom stop half the light
    span_m = max(35_000, 20 * sky.media[0].profile.cloud_m)
    for tenths in (1, 3, 5, 7, 9):
        assert (sky.opacity(tenths + 1, span_m=span_m) > covering).mean() == pytest.approx(tenths / 10, abs=0.07)
    assert sky.opacity(1).max() == 0
    assert (sky.opacity(11) > covering).mean() > 0.97


@pytest.mark.parametrize("kind", ["cumulus", "stratocumulus"])
def test_keyframed_coverage_grows_the_same_clouds(gpu, kind):
    layer = {"type": kind, "coverage": {0: 0.1, 200: 0.9, "ease": "linear"}, "lifetime": "1000 h"}
    sky = Overhead(gpu, layer, wind={"speed": 0})
    for frame in (1, 70, 140, 199):
        before, after = sky.opacity(frame), sky.opacity(frame + 1)
        assert 0 < (after - before).mean() < 0.012
        assert np.maximum(before - after, 0).mean() < 0.001


def test_clouds_drift_with_their_own_wind_and_change_as_they_go(gpu):
    column_m = 24 * 1000 / COLUMNS
    layer = {"size": 1000, "wind": {"speed": 8 * column_m / 100, "from": 270}}
    sky = Overhead(gpu, layer, wind={"speed": 30, "from": 0})
    first, soon, late = sky.opacity(1), sky.opacity(101), sky.opacity(1501)
    assert 0.55 < likeness(first[:, :-8], soon[:, 8:]) < 0.98
    assert likeness(first, soon) < 0.3
    still = Overhead(gpu, {"size": 1000}, wind={"speed": 0})
    assert likeness(still.opacity(1), still.opacity(1501)) < 0.3
    assert late.mean() == pytest.approx(first.mean(), abs=0.08)


@pytest.mark.parametrize("kind", ["cumulus", "altocumulus", "cirrus"])
def test_no_pattern_repeats(gpu, kind):
    opacity = Overhead(gpu, {"type": kind, "coverage": 0.5}).opacity(widths=160)
    spectrum = np.abs(np.fft.fft2(opacity - opacity.mean())) ** 2
    correlation = np.fft.ifft2(spectrum).real / opacity.var() / opacity.size
    lags = np.hypot(*np.meshgrid(*[np.fft.fftfreq(COLUMNS, 1 / COLUMNS)] * 2))
    assert correlation[lags > 20].max() < 0.25


@pytest.mark.parametrize("kind", ["cumulus", "cumulonimbus", "stratocumulus", "cirrus"])
@pytest.mark.parametrize("wraps", ["time", "distance", "nothing, a day in"])
def test_clouds_do_not_jump_where(gpu, kind, wraps):
    size_m, lifetime_s = 2000, 600
    seconds, speed = {
        "time": (PATTERN_PERIOD * lifetime_s, 0),
        "distance": (PATTERN_PERIOD / 2 * size_m / 10, 10),
        "nothing, a day in": (86_400, 10),
    }[wraps]
    layer = {"type": kind, "size": size_m, "lifetime": lifetime_s, "coverage": 0.4}
    sky = Overhead(gpu, layer, wind={"speed": speed, "from": 270})
    maps = [sky.opacity(int(seconds) + frame) for frame in range(-1, 4)]
    changes = np.abs(np.diff(maps, axis=0)).mean((1, 2))
    assert 0 < changes.max() < 1.5 * changes.min()


def test_a_weather_map_says_where_clouds_are(gpu, tmp_path):
    picture = np.zeros((64, 64), np.uint8)
    picture[:32, 32:] = 255
    Image.fromarray(picture).save(tmp_path / "map.png")
    layer = {"size": 1000, "coverage": 0.8, "weather_map": {"file": "map.png", "size": ["24 km", "24 km"]}}
    opacity = Overhead(gpu, layer, tmp_path).opacity()
    assert opacity[68:, 68:].mean() == pytest.approx(0.8, abs=0.12)
    assert opacity[:60].max() == opacity[:, :60].max() == 0


def test_rain_falls_under_the_storm_that_stands_where_it_is_put(gpu):
    sky = Overhead(gpu, {"type": "cumulonimbus", "size": 8000, "position": [8000, 0], "shear": 0})
    cloud, rain = sky.opacity(widths=6, part=0), sky.opacity(widths=6, part=1)
    assert cloud[COLUMNS // 2, COLUMNS * 2 // 3] > 0.99
    assert rain.max() > 0.3
    assert cloud[rain > 0.01].min() > 0.99


def test_cumulus_is_as_ragged_as_satellites_find_it(gpu):
    """Perimeter goes as area to the power of half the dimension: 1.28 by Zhao and Di Girolamo, 1.35 by Lovejoy."""
    is_cloud = Overhead(gpu, {"coverage": 0.2}, columns=384).opacity(widths=14) > 0.5
    labels, count = ndimage.label(is_cloud)
    edges = sum(is_cloud & ~np.roll(is_cloud, step, axis) for step in (-1, 1) for axis in (0, 1))
    areas, perimeters = (ndimage.sum(values, labels, range(1, count + 1)) for values in (is_cloud, edges))
    resolved = areas >= 12
    assert 1.28 < 2 * np.polyfit(np.log(areas[resolved]), np.log(perimeters[resolved]), 1)[0] < 1.45


def test_the_cells_of_altocumulus_turn_over_within_minutes(gpu):
    sky = Overhead(gpu, {"type": "altocumulus"}, wind={"speed": 0})
    first, soon, later = (sky.opacity(frame) > 0.5 for frame in (1, 11, 301))
    assert likeness(first, soon) > 0.85
    assert likeness(first, later) < 0.65


@pytest.mark.parametrize("kind", ["cumulus", "altocumulus"])
def test_motion_is_even_from_snapshot_to_snapshot(gpu, kind):
    """A cross-fade would thin the cloud between snapshots, and a pop would be one large step."""
    sky = Overhead(gpu, {"type": kind, "coverage": 0.4}, columns=96, wind={"speed": 0})
    maps = np.array([sky.opacity(frame, widths=8) for frame in range(1, 80, 6)])
    changes, contrasts = np.abs(np.diff(maps, axis=0)).mean((1, 2)), maps.std((1, 2))
    assert 0 < changes.max() < 1.6 * changes.min()
    assert np.abs(np.diff(contrasts, 2)).max() < 0.01 * contrasts.mean()


def test_two_seeds_are_two_days(gpu):
    skies = [Overhead(gpu, {"type": "altocumulus"}, render={"seed": seed}) for seed in (1, 2)]
    assert abs(likeness(*(sky.opacity(span_m=36_000) for sky in skies))) < 0.2
    assert skies[0].media[0].profile.cloud_m != pytest.approx(skies[1].media[0].profile.cloud_m, rel=0.02)


def test_a_storm_spreads_its_anvil_as_it_ages(gpu):
    layer = {
        "type": "cumulonimbus",
        "position": [0, 0],
        "size": 8000,
        "coverage": 0.03,
        "species": "calvus",
    }
    sky = Overhead(gpu, layer, wind={"speed": 0})
    early, late = ((sky.opacity(frame, widths=4, part=0) > 0.5).mean() for frame in (1, 2400))
    assert 0.02 < early < 0.7 * late


def test_far_away_there_are_clearings_and_banks_about_the_same_mean(gpu):
    sky = Overhead(gpu, {"type": "altocumulus", "coverage": 0.5}, columns=128)
    blocks = (sky.opacity(span_m=280e3) > 0.5).reshape(8, 16, 8, 16).mean((1, 3))
    assert blocks.mean() == pytest.approx(0.5, abs=0.1)
    assert np.ptp(blocks) > 0.5
