"""Species, features, land and loops, by their density from above."""

import numpy as np
import pytest
from PIL import Image

from cloudrender.passes.light.phase import Lobes
from cloudrender.timeline.clock import frame_state
from tests.media.overhead import Overhead, likeness
from tests.support import evaluate


def column(sky, heights_m, east_m=0, north_m=0, part=0):
    """Extinctions, [place, height]."""
    medium = sky.media[part]
    points = np.stack(np.broadcast_arrays(np.c_[east_m], np.c_[north_m], heights_m), -1)
    inputs = medium.prepare(frame_state(sky.scene, 1)).inputs
    found = evaluate(
        sky.gpu, "media/medium.glsl", "medium_extinction(x.xyz, 0.0)", points.reshape(-1, 3), inputs, medium.defines
    )
    return found[:, 0].reshape(points.shape[:2])


@pytest.fixture
def peak(tmp_path):
    """A cone 1500 m high and 8 km wide, 8 km north of the origin."""
    radii = np.hypot(*np.mgrid[-0.5:1.5:128j, -1:1:128j])
    Image.fromarray((255 * (1 - 4 * radii).clip(0)).astype(np.uint8)).save(tmp_path / "peak.png")
    return {"type": "heightmap", "file": str(tmp_path / "peak.png"), "width": 32_000, "height": 1500}


def test_a_lens_stands_over_a_peak_while_the_wind_blows_through_it(gpu, peak):
    layer = {"type": "altocumulus", "species": "lenticularis", "base": 2500, "coverage": 0.02}
    sky = Overhead(gpu, layer, ground=peak, wind={"speed": 25})
    first, later = (sky.opacity(frame, span_m=30_000) for frame in (1, 300))
    assert first[96:100, 62:66].min() > 0.9
    assert first[:30].max() < 0.1
    assert 0.97 < likeness(first, later) < 1


def test_a_deck_lifts_over_a_ridge_and_fog_keeps_to_the_low_land(gpu, peak):
    heights_m, around = np.linspace(300, 1300, 100), np.linspace(0, 2 * np.pi, 60)
    deck = Overhead(gpu, {"type": "stratus", "base": 500, "top": 900}, ground=peak)
    slope, plain = (
        column(deck, heights_m, r * np.cos(around), 8000 + r * np.sin(around)).mean(0) for r in (2000, 12_000)
    )
    assert plain[heights_m > 930].max() == 0
    assert slope @ heights_m / slope.sum() > plain @ heights_m / plain.sum() + 100

    fog = Overhead(gpu, {"type": "fog", "top": 200, "coverage": 0.5}, ground="hills")
    land_m = fog.land.altitudes_m((0, 0), 20_000, 128)
    opacity = fog.opacity(span_m=20_000)
    assert opacity[land_m < np.percentile(land_m, 30)].mean() > opacity[land_m > np.percentile(land_m, 70)].mean() + 0.2


def test_virga_ends_in_the_air_and_rain_does_not(gpu):
    places, heights_m = np.random.default_rng(0).uniform(-9000, 9000, (2, 2000)), np.array([50, 1300])
    virga, rain = (
        column(Overhead(gpu, {"type": "stratocumulus", key: 1}), heights_m, *places, part=1).mean(0)
        for key in ("virga", "rain")
    )
    assert virga[0] == 0 < virga[1]
    assert rain[0] == pytest.approx(rain[1], rel=0.3) and rain[0] > 1e-4


@pytest.mark.parametrize(
    "name",
    ["cumulus humilis", "cumulus congestus", "altocumulus stratiformis", "altocumulus castellanus", "altostratus"],
)
def test_the_thick_of_every_form_gives_shafts(gpu, name):
    layer = dict(zip(("type", "species"), name.split(), strict=False))
    sky = Overhead(gpu, {**layer, "coverage": 0.3, "virga": 1})
    places = np.random.default_rng(0).uniform(-15_000, 15_000, (2, 4000))
    shafts_per_m = column(sky, np.array([sky.scene.clouds[0].base.at(0) - 20]), *places, part=1)
    assert 0.1 < (shafts_per_m > 2e-3).mean() / 0.3 < 1.5


def test_waves_line_a_sheet_up_across_the_wind(gpu):
    def slopes(waves):
        opacity = Overhead(gpu, {"type": "altocumulus", "waves": waves}, wind={"from": 270}).opacity()
        return np.square(np.diff(opacity, axis=1)).mean() / np.square(np.diff(opacity, axis=0)).mean()

    assert slopes(1) > 1.4 * slopes(0)


def test_pouches_hang_from_the_underside(gpu):
    def undersides_m(mammatus):
        sky = Overhead(gpu, {"type": "altostratus", "mammatus": mammatus})
        heights_m = np.linspace(3200, 4200, 80)
        return heights_m[(column(sky, heights_m, np.arange(200) * 50.0) > 0.002).argmax(1)]

    assert np.abs(np.diff(undersides_m(1))).mean() > 3 * np.abs(np.diff(undersides_m(0))).mean()


def test_a_contrail_is_a_line_that_widens_with_age(gpu):
    sky = Overhead(gpu, {"type": "contrails", "count": 1, "heading": 0}, columns=256, wind={"speed": 0})
    young, old = (sky.opacity(frame, span_m=9000) > 0.02 for frame in (90, 500))
    assert old.any(1).all()
    assert 0 < 2 * young.mean() < old.mean() < 0.15


def test_the_halo_is_a_ring_at_22_degrees_that_keeps_the_light():
    angles = np.radians(np.arange(0.05, 180, 0.1))
    lobes = Lobes(0.5, halo_share=0.05)
    values = lobes.value(np.cos(angles))
    weights = values * 2 * np.pi * np.sin(angles) * np.radians(0.1)
    assert np.degrees(angles[(values / Lobes(0.5).value(np.cos(angles))).argmax()]) == pytest.approx(22.2, abs=0.4)
    assert (weights.sum(), weights @ np.cos(angles)) == pytest.approx(tuple(lobes.moments(2)), abs=1e-3)


@pytest.mark.parametrize("kind", ["cumulus", "cumulonimbus", "altocumulus", "cirrus"])
def test_a_loop_closes_and_keeps_its_cover(gpu, kind):
    clip = {"output": {"fps": 1, "frames": 40, "loop": True}, "time": {"speed": 17}}
    alone = {"rain": 0, "spreading": 0} if kind == "cumulonimbus" else {}  # they loop as sheets do
    sky = Overhead(gpu, {"type": kind, "coverage": 0.4, **alone}, columns=64, **clip)
    maps = {frame: sky.opacity(frame, widths=14) for frame in (1, 2, 20, 21, 39, 40)}
    seam, *others = (np.abs(maps[a] - maps[b]).mean() for a, b in ((40, 1), (1, 2), (20, 21), (39, 40)))
    assert 0 < seam < 1.05 * max(others)
    assert maps[20].mean() == pytest.approx(maps[1].mean(), abs=0.1)
    assert np.abs(maps[20] - maps[1]).mean() > seam
