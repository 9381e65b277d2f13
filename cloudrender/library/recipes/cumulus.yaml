# A fine afternoon over patchy land: humilis and mediocris under an inversion.
grid: {cells: [256, 256, 64], cell: [32, 32, 32], sponge: 150}
air:
  temperature: {0: 296, 600: 296, 700: 296.5, 1350: 299.4, 2100: 307.5}
  water: {0: 13.8, 600: 13.5}
  humidity: {560: 1, 700: 0.94, 900: 0.89, 1400: 0.76, 1900: 0.45}
  wind: {0: [-0.8, 0], 2000: [1.4, 0]}
  turbulence: 0.4
surface: {heat: 130, evaporation: 400, depth: 40, patchiness: 0.7, patch_size: 1100, patch_lifetime: 12 min}
forcing: {hold: 12 min}
time: {spin_up: 24 min, duration: 36 min, interval: 36 s, loop: 0.25}
seed: 1
