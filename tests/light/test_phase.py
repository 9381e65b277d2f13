"""Phase functions, and the table that the march reads."""

import math

import numpy as np
import pytest
from numpy.polynomial.legendre import legvander

from cloudrender.errors import InputError
from cloudrender.passes.light.optics import Optics, beam_phase_table
from cloudrender.passes.light.phase import Lobes
from cloudrender.scene.load import scene_from_mapping

# Even in the fourth root of 1 - cosine, which resolves a peak of a tenth of a degree.
EDGES = 1 - 2 * np.linspace(0, 1, 20_001) ** 4
COSINES, STERADIANS = (EDGES[1:] + EDGES[:-1]) / 2, -2 * math.pi * np.diff(EDGES)
PHASES = [
    ({"g": 0.85}, 0.85),
    ({"g": 0}, 0),
    ({"g": -0.4}, -0.4),
    ({"g": 0.8, "g2": -0.3, "blend": 0.25}, 0.525),
    ({"diameter": 10}, 0.864),
    ({"diameter": "20 µm"}, 0.879),
]


def lobes_of(phase):
    return Lobes.of(scene_from_mapping({"clouds": [{"type": "slab", "phase": phase}]}).clouds[0].phase)


@pytest.mark.parametrize(("phase", "mean_cosine"), PHASES)
def test_it_integrates_to_one_and_has_its_mean_cosine(phase, mean_cosine):
    lobes = lobes_of(phase)
    moments = lobes.value(COSINES) * STERADIANS @ legvander(COSINES, 7)
    assert moments[0] == pytest.approx(1, abs=1e-4)
    assert moments[1] == pytest.approx(mean_cosine, abs=1e-3)
    assert lobes.moments(8) == pytest.approx(moments, abs=1e-4)


def test_droplets_are_the_default():
    assert lobes_of({}) == Lobes.of_droplets(15)


@pytest.mark.parametrize("phase", [phase for phase, _ in PHASES])
def test_the_table_starts_as_single_scattering_and_keeps_its_energy(phase):
    lobes = lobes_of(phase)
    table, peak = beam_phase_table(lobes), Optics.of(lobes, 1).peak
    cosines = 1 - 2 * np.linspace(0, 1, table.shape[1]) ** 4
    assert table[0] * (1 - peak) == pytest.approx(lobes.value(cosines), rel=2e-3)
    assert -2 * math.pi * np.trapezoid(table[-1], cosines) == pytest.approx(1, abs=0.01)


@pytest.mark.parametrize(
    ("phase", "message"), [({"g": 0.5, "diameter": 10}, "not both"), ({"g2": -0.3}, "second lobe")]
)
def test_a_muddled_phase_is_refused(phase, message):
    with pytest.raises(InputError, match=message):
        lobes_of(phase)
