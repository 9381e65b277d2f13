# One strong tower with a flanking line, under a jet that draws its anvil far downwind.
extends: storm.yaml
air:
  temperature: {0: 301, 1100: 301.3, 2000: 305.3, 4000: 314.5, 7000: 326.5, 9300: 333.5, 10100: 338.5, 12600: 385}
  humidity: {1000: 0.95, 1500: 0.86, 3000: 0.74, 6000: 0.66, 8000: 0.8, 9600: 0.8, 10600: 0.4, 12600: 0.1}
  wind: {0: [-2, 1], 3000: [0, -1.5], 7000: [3, 0], 9800: [7, 1]}
surface:
  spots:
    - center: [-4500, 0]
      radius: 2500
      heat: {0: 2500, 42 min: 2000, 55 min: 0}
      evaporation: {0: 7000, 42 min: 6500, 55 min: 0}
    - center: [-9 km, 4 km]
      radius: 1700
      heat: {12 min: 300, 26 min: 1200, 52 min: 0}
      evaporation: {12 min: 1000, 26 min: 4000, 52 min: 0}
    - center: [-3 km, -6 km]
      radius: 1900
      heat: {15 min: 300, 30 min: 1100, 55 min: 0}
      evaporation: {15 min: 1000, 30 min: 3600, 55 min: 0}
seed: 7
