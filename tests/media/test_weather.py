"""The procedural types' density, seen from straight above with no light."""

import numpy as np
import pytest
from cloudrender.passes.media.envelope import PATTERN_PERIOD
from PIL import Image

from cloudrender.passes.media.procedural import procedural_media
from cloudrender.scene.load import scene_from_mapping
from cloudrender.timeline.clock import frame_state

COLUMNS = 128


class Overhead:
    """Maps of a layer's opacity about the camera; north is the last row."""

    def __init__(self, gpu, layer, folder=None, **sections):
        camera = {"position": [0, 0, 20_000], "pitch": -90}
        mapping = {"camera": camera, "output": {"fps": 1}, "clouds": [layer], **sections}
        self.gpu, self.scene = gpu, scene_from_mapping(mapping, folder)
        self.media = procedural_media(gpu, self.scene, 0, 0.0)
        self.target = gpu.texture((COLUMNS, COLUMNS), 1, "f4")

    def opacity(self, frame=1, widths=24, part=0):
        state = frame_state(self.scene, frame)
        inputs = [medium.prepare(state) for medium in self.media][part].inputs
        span = {"u_span_m": widths * self.media[0].feature_m, "u_columns": COLUMNS}
        self.gpu.draw("media/cover.frag", self.target, {**inputs, **span}, self.media[part].defines)
        return 1 - np.exp(-self.gpu.read(self.target)[..., 0])


def likeness(a, b):
    return np.corrcoef(a.ravel(), b.ravel())[0, 1]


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
    ],
    ids=lambda layer: "-".join(map(str, layer.values())),
)
def test_the_covered_fraction_is_the_coverage(gpu, layer):
    sky = Overhead(gpu, {**layer, "coverage": {0: 0, 10: 1, "ease": "linear"}}, render={"seed": 5})
    covering = {"cirrus": 0.05, "fog": 0.2}.get(layer["type"], 0.5)  # these two seldom stop half the light
    for tenths in (1, 3, 5, 7, 9):
        assert (sky.opacity(tenths + 1, widths=48) > covering).mean() == pytest.approx(tenths / 10, abs=0.07)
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
    cloud, rain = sky.opacity(widths=6), sky.opacity(widths=6, part=1)
    assert cloud[COLUMNS // 2, COLUMNS * 2 // 3] > 0.99
    assert rain.max() > 0.3
    assert cloud[rain > 0.01].min() > 0.99
