# A low deck over the sea, stirred by the cooling of its top and by thermals from below.
grid: {cells: [256, 256, 32], cell: [40, 40, 30], sponge: 90}
air:
  temperature: {0: 288, 720: 288.3, 780: 292.5, 960: 294}
  water: {0: 9.7, 720: 9.1}
  humidity: {720: 1.2, 780: 0.55}
  wind: {0: [-0.7, 0], 700: [0.2, 0], 800: [1.5, 0]}
  turbulence: 0.3
surface: {heat: 25, evaporation: 130, patchiness: 0.4, patch_size: 1500}
forcing: {top_cooling: 75, base_warming: 20, hold: 25 min}
time: {spin_up: 30 min, duration: 36 min, interval: 60 s, loop: 0.33}
seed: 5
