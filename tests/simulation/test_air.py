"""The solver's physics, on small boxes."""

import numpy as np
import pytest

from cloudrender.errors import InputError
from cloudrender.simulation.air import Air
from cloudrender.simulation.column import (
    HEAT_CAPACITY_J_PER_KG_K,
    LATENT_HEAT_J_PER_KG,
    LATENT_K,
    saturation,
)
from cloudrender.simulation.recipe import Recipe

BOX = {"cells": [16, 12, 24], "cell": [100, 120, 100]}
STABLE = {"temperature": {0: 300, 2400: 305}, "humidity": {0: 0.5}, "noise": 0}
BUBBLE = {"center": [0, 0, 500], "radius": 400, "warmth": 3}


def air(**sections):
    return Air(Recipe.model_validate({"grid": BOX, "air": STABLE, **sections}))


def per_m2(made, field):
    return made.inside[field].mean((1, 2), dtype=float) @ made.column.density * made.recipe.grid.cell[2]


def test_air_at_rest_stays_at_rest():
    made = air()
    made.advance_to(100)
    assert np.abs(made.inside[:3]).max() < 1e-4


def test_water_and_heat_are_conserved_while_cloud_forms():
    made = air(air={**STABLE, "humidity": {0: 0.97}, "turbulence": 1}, bubbles=[BUBBLE])
    before = per_m2(made, 3), per_m2(made, 4)
    made.advance_to(300)
    assert made.excess().max() > 3e-4
    assert (per_m2(made, 3), per_m2(made, 4)) == pytest.approx(before, rel=2e-6)


def test_the_air_gains_what_the_ground_gives():
    made = air(surface={"heat": 200, "evaporation": 500, "patchiness": 1, "patch_size": 400, "depth": 150})
    before = per_m2(made, 3), per_m2(made, 4)
    made.advance_to(200)
    assert (per_m2(made, 3) - before[0]) * HEAT_CAPACITY_J_PER_KG_K == pytest.approx(200 * 200, rel=0.01)
    assert (per_m2(made, 4) - before[1]) * LATENT_HEAT_J_PER_KG == pytest.approx(500 * 200, rel=0.01)


def test_no_divergence_is_left():
    """Worked out here from the fields, and not by the solver's own operator."""
    made = air(air={**STABLE, "turbulence": 2}, bubbles=[BUBBLE])
    made.advance_to(60)
    u, v, w = made.inside[:3].astype(float)
    mass = np.concatenate([w, np.zeros_like(w[:1])]) * made.column.face_density[:, None, None]
    sideways = (np.roll(u, -1, 2) - u) / 100 + (np.roll(v, -1, 1) - v) / 120
    divergence = sideways + np.diff(mass, axis=0) / 100 / made.column.density[:, None, None]
    assert np.abs(divergence).max() < 1e-5 * np.abs(sideways).max()
    assert not w[0].any()


def test_a_warm_bubble_rises_as_fast_as_a_sphere_of_its_buoyancy():
    """A sphere in a fluid starts with two thirds of its buoyancy, as it must move half its own mass aside."""
    made = air(
        grid={"cells": [24, 24, 24], "cell": [100] * 3},
        air={**STABLE, "temperature": {0: 300}, "humidity": {0: 0}},
        bubbles=[{**BUBBLE, "center": [0, 0, 1000], "radius": 600}],
    )

    def height_m():
        warmth = (made.inside[3] - made.inside[3, :, :1, :1]).sum((1, 2))
        return warmth @ made.column.heights_m / warmth.sum()

    start_m = height_m()
    made.advance_to(5)
    assert made.inside[2].max() == pytest.approx(2 / 3 * 9.81 * 3 / 300 * 5, rel=0.1)
    made.advance_to(180)
    assert height_m() > start_m + 150


def test_the_wind_carries_a_pattern_round_the_box_without_overshoot():
    made = air(air={**STABLE, "temperature": {0: 300}, "humidity": {0: 0}, "wind": {0: [10, 0]}})
    pattern = 1e-7 * (1 + np.sin(np.arange(16) * np.pi / 8))  # too little water to lift anything
    made.inside[4] = pattern
    made.settle()
    made.advance_to(40)
    assert made.inside[4, 5, 5] == pytest.approx(np.roll(pattern, 4), abs=5e-9)
    assert made.inside[4].min() > -1e-10


def test_condensation_leaves_the_air_just_saturated():
    made = air(air={**STABLE, "humidity": {0: 1.4}})
    cloud, column = made.excess()[:, 0, 0], made.column
    assert cloud.min() > 5e-4
    assert column.water - cloud == pytest.approx(
        saturation(column.temperature_k + LATENT_K * cloud, column.pressure_pa), rel=5e-3
    )


def test_rain_takes_the_water_beyond_its_threshold():
    made = air(
        air={**STABLE, "humidity": {0: 1.4}, "temperature": {0: 300, 2400: 320}}, precipitation={"rain_above": 0.5}
    )
    assert made.excess().max() > 1.5e-3
    made.advance_to(2000)
    assert made.excess().max() == pytest.approx(5e-4, rel=0.05)


def test_a_run_that_blows_up_says_so():
    with pytest.raises(InputError, match="ran away"):
        made = air()
        made.inside[0] = 500
        made.advance_to(10)
