# A thin, broken sheet aloft that is cooled at its top, and turns over in cells.
grid: {cells: [256, 256, 24], cell: [22, 22, 18], floor: 3000, sponge: 50}
air:
  temperature: {3000: 306.6, 3060: 307, 3290: 307, 3330: 308, 3430: 308.8}
  water: {0: 7.16}
  humidity: {3290: 1.2, 3335: 0.86}
  turbulence: 0.15
  noise: 0.03
forcing: {top_cooling: 80, base_warming: 35, hold: 20 min}
time: {spin_up: 30 min, duration: 24 min, interval: 45 s, loop: 0.35}
seed: 2
