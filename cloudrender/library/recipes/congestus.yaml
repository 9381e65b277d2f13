# A humid day on which broad turrets follow one another up to 5 km.
grid: {cells: [224, 224, 84], cell: [66, 66, 66], sponge: 400}
air:
  temperature: {0: 300, 850: 300, 1100: 301, 2500: 307.3, 3900: 314, 4600: 319.5, 5600: 330}
  water: {0: 15.2, 850: 14.8}
  humidity: {800: 1, 1050: 0.92, 1800: 0.87, 3500: 0.74, 4800: 0.45}
  wind: {0: [-1, 0], 5000: [2, 0]}
  turbulence: 0.7
surface: {heat: 240, evaporation: 900, depth: 120, patchiness: 1.0, patch_size: 2600, patch_lifetime: 24 min}
forcing: {hold: 18 min}
precipitation: {rain_above: 2.5}
time: {spin_up: 28 min, duration: 48 min, interval: 48 s, loop: 0.25}
seed: 6
