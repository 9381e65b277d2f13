"""How a ray's opacity is cut into the shares that are lit."""

import numpy as np
import pytest

from tests.support import evaluate

RAY = """#include "march/shares.glsl"
// A wisp of that optical depth at 100 m, and then a wall of depth 3 in steps of 10 m from 5 km on.
Shares marched(float wisp, vec2 random) {
    Shares shares = no_shares(0.0, random);
    for (int i = 0; i < 5; i++) add_step(shares, 100.0 + 2.0 * i, 2.0, 0.2 * wisp * i, 0.1 * wisp, random.x);
    for (int i = 0; i < 30; i++) add_step(shares, 5000.0 + 10.0 * i, 10.0, wisp + 0.1 * i, 0.01, random.x);
    close_shares(shares);
    return shares;
}
vec4 sizes(Shares shares) { return share_sizes(shares, shares.opacity); }
"""


@pytest.mark.parametrize("wisp", [0.02, 0.3, 0.6, 2])
def test_a_wisp_counts_for_just_what_it_hides_and_points_follow_the_opacity(gpu, tmp_path, wisp):
    (tmp_path / "ray.glsl").write_text(RAY)
    randoms = np.random.default_rng(0).random((4000, 2))
    sizes, distances_m, depths = (
        evaluate(gpu, tmp_path / "ray.glsl", part.format(f"marched({wisp}, x.xy)"), randoms, defines={"SHARES": 3})
        for part in ("sizes({})", "{}.distances_m", "{}.depths")
    )
    np.testing.assert_allclose((sizes * (distances_m < 1000)).sum(1), 1 - np.exp(-wisp), rtol=1e-3)
    whole = wisp + 3
    assert (sizes * depths).sum(1).mean() == pytest.approx(1 - (1 + whole) * np.exp(-whole), rel=0.01)


@pytest.mark.parametrize(
    ("distances_m", "opacities", "kept_m", "kept_opacities", "kept_lights"),
    [
        ((100, 900, 8000, 0), (0.1, 0.2, 0.2, 0), (100, 900, 8000), (0.2, 0.4, 0.4), (0.1, 0.2, 0.7)),
        ((100, 110, 900, 8000), (0.1, 0.2, 0.3, 0.4), (100, 900, 8000), (0.3, 0.3, 0.4), (0.3, 0.3, 0.4)),
        ((100, 900, 950, 8000), (0.1, 0.2, 0.3, 0.4), (100, 900, 8000), (0.1, 0.5, 0.4), (0.1, 0.5, 0.4)),
    ],
)
def test_packing_keeps_the_points_that_lie_apart(gpu, distances_m, opacities, kept_m, kept_opacities, kept_lights):
    packed = f"packed_spread(vec4{distances_m}, vec4{opacities}, vec4(1, 2, 3, 4), x.x)"
    spread, randoms = f"unpacked_spread(vec4(0, 0, {packed}))", (np.arange(200) + 0.5) / 200
    found = [
        evaluate(gpu, "view/spread.glsl", f"{part}, 0", randoms)[:, :3].mean(0)
        for part in (f"spread_distances_m({spread})", f"{spread}.opacities", f"{spread}.lights")
    ]
    np.testing.assert_allclose(found, [kept_m, kept_opacities, kept_lights], rtol=1e-3)
