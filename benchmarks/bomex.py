"""Holds the solver to the BOMEX intercomparison of ten models (Siebesma et al. 2003, J. Atmos. Sci. 60, 1201).

    python benchmarks/bomex.py [FOLDER]

It averages the last three of six hours, as the paper does, and exits with 1 if a figure is outside its band.
The paper gives these results as graphs. The bands are approximate, and have not been checked against its own data.
"""

import sys
from pathlib import Path

import numpy as np

from cloudrender.batch.progress import choose_progress
from cloudrender.simulation.column import Column
from cloudrender.simulation.recipe import load_recipe
from cloudrender.simulation.run import run_simulation
from cloudrender.simulation.sequence import Sequence

COVER = (0.09, 0.17)
PEAK_FRACTION, PEAK_HEIGHT_M = (0.045, 0.08), (540, 700)
FRACTIONS = {400: (0, 0.001), 1000: (0.015, 0.035), 1400: (0.007, 0.022), 2100: (0, 0.001)}


def main() -> None:
    recipe = load_recipe(Path(__file__).with_suffix(".yaml"))
    sequence = Sequence(Path(sys.argv[1] if len(sys.argv) > 1 else "renders/bomex"), recipe)
    run_simulation(sequence, False, choose_progress("auto"), "bomex")
    is_cloud = np.array([sequence.read("excess", number + 1) > 0 for number in range(recipe.time.snapshots)])
    heights_m, fractions = Column.of(recipe.grid, recipe.air).heights_m, is_cloud.mean((0, 2, 3))
    rows = [
        ("Cloud cover", is_cloud.any(1).mean(), COVER),
        ("Greatest cloud fraction", fractions.max(), PEAK_FRACTION),
        ("Its height in metres", heights_m[fractions.argmax()], PEAK_HEIGHT_M),
        *(
            (f"Cloud fraction at {z_m} m", np.interp(z_m, heights_m, fractions), band)
            for z_m, band in FRACTIONS.items()
        ),
    ]
    print("| What | Ours | The ten models |\n|---|---|---|")
    for name, value, (low, high) in rows:
        print(f"| {name} | {value:.3g} | {low} to {high} |")
    sys.exit(0 if all(low <= value <= high for _, value, (low, high) in rows) else 1)


if __name__ == "__main__":
    main()
