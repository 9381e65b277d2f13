# A cluster of towers that follow one another, under a jet that draws their anvil far downwind.
extends: storm.yaml
grid: {cells: [256, 176, 76]}
air:
  temperature: {0: 301, 1100: 301.3, 1800: 305, 4000: 314.2, 7000: 326.5, 9300: 334.5, 10200: 340, 13000: 400}
  humidity: {1000: 0.95, 1500: 0.9, 3000: 0.87, 5500: 0.8, 7000: 0.82, 8200: 0.86, 10000: 0.86, 11000: 0.5, 13000: 0.1}
  wind: {0: [-2.5, 0.5], 3000: [0, -1], 7000: [3, 0], 9800: [7, 0.5]}
surface:
  spots:
    - center: [-3 km, 1500]
      radius: 2700
      heat: {0: 2000, 30 min: 1600, 50 min: 0}
      evaporation: {0: 6500, 30 min: 5500, 50 min: 0}
    - center: [-8 km, -3500]
      radius: 2400
      heat: {0: 500, 14 min: 1800, 45 min: 1800, 58 min: 0}
      evaporation: {0: 1500, 14 min: 6000, 45 min: 6000, 58 min: 0}
    - center: [-10 km, 4500]
      radius: 2100
      heat: {0: 400, 24 min: 1700, 50 min: 1700, 60 min: 0}
      evaporation: {0: 1200, 24 min: 5500, 50 min: 5500, 60 min: 0}
    - center: [-1 km, -6500]
      radius: 1800
      heat: {0: 400, 22 min: 1500, 55 min: 0}
      evaporation: {0: 1200, 22 min: 5000, 55 min: 0}
seed: 7
