# A thin sheet aloft under shear, which combs its cells into rows.
grid: {cells: [256, 256, 24], cell: [20, 20, 15], floor: 3000, sponge: 45}
air:
  temperature: {3000: 305.8, 3090: 307, 3265: 307, 3285: 309, 3360: 309.6}
  water: {0: 7.45}
  humidity: {3265: 1.2, 3285: 0.82}
  wind: {3100: [-0.5, 0], 3200: [-0.3, 0], 3310: [2.2, 0]}
  turbulence: 0.1
  noise: 0.03
forcing: {top_cooling: 45, base_warming: 15, hold: 5 min}
time: {spin_up: 15 min, duration: 24 min, interval: 45 s, loop: 0.35}
seed: 4
