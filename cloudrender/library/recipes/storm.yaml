# A broad storm over hot ground, from its first turrets to its full anvil.
grid: {cells: [256, 224, 80], cell: [170, 170, 170], sponge: 1200}
air:
  temperature: {0: 301, 1100: 301.3, 1800: 305.3, 4000: 314.5, 7000: 326.5, 9500: 335, 10400: 340, 13600: 412}
  water: {0: 14.6, 1100: 14}
  humidity: {1000: 0.93, 1500: 0.86, 3000: 0.82, 5500: 0.74, 7000: 0.86, 8200: 0.95, 10300: 0.95, 11000: 0.5, 13600: 0.1}
  wind: {0: [-2, 0], 3000: [-0.5, 1], 7000: [2, 0], 10000: [5, -1]}
  turbulence: 1.2
surface:
  heat: 120
  evaporation: 300
  depth: 350
  patchiness: 0.7
  patch_size: 1500
  patch_lifetime: 6 min
  spots:
    - center: [-4 km, 0]
      radius: 3300
      heat: {0: 2000, 40 min: 1700, 55 min: 0}
      evaporation: {0: 6500, 40 min: 6000, 55 min: 0}
    - center: [-9 km, -3500]
      radius: 2400
      heat: {5 min: 400, 24 min: 1200, 45 min: 1300, 58 min: 0}
      evaporation: {5 min: 1200, 24 min: 4000, 45 min: 4200, 58 min: 0}
    - center: [-7 km, 5500]
      radius: 2300
      heat: {8 min: 300, 30 min: 1000, 55 min: 0}
      evaporation: {8 min: 900, 30 min: 3300, 55 min: 0}
    - center: [-13500, 0]
      radius: 2200
      heat: {10 min: 200, 40 min: 900, 58 min: 0}
      evaporation: {10 min: 600, 40 min: 2800, 58 min: 0}
forcing: {hold: 60 min}
precipitation: {rain_above: 1.5, ice_fall: 1.0}
time: {spin_up: 6 min, duration: 66 min, interval: 60 s}
seed: 3
