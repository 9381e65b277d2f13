# The same sheet under shear, which combs the cells into rows.
extends: cells.yaml
air:
  wind: {3100: [-0.5, 0], 3200: [-0.3, 0], 3310: [2.2, 0]}
forcing: {top_cooling: 45, base_warming: 15, hold: 5 min}
seed: 4
