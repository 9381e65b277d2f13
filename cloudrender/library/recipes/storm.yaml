# A multicell storm over a line of hot ground, from first tower to orphaned anvil.
grid: {cells: [224, 160, 84], cell: [150, 150, 150], sponge: 1200}
air:
  temperature: {0: 301, 1100: 301.3, 2000: 305, 4000: 314, 7000: 326, 9500: 334, 10300: 338, 12600: 382}
  water: {0: 14.2, 1100: 13.6}
  humidity: {1000: 0.95, 1500: 0.88, 3000: 0.82, 6000: 0.75, 8000: 0.75, 9800: 0.72, 10800: 0.4, 12600: 0.1}
  wind: {0: [-1.5, 0], 3000: [-0.5, 1], 7000: [2, 0], 10000: [5.5, -1]}
  turbulence: 1.2
surface:
  heat: 120
  evaporation: 300
  depth: 300
  patchiness: 0.8
  patch_size: 1300
  patch_lifetime: 6 min
  spots:
    - center: [-3 km, 0]
      radius: 2800
      heat: {0: 1800, 40 min: 1500, 55 min: 0}
      evaporation: {0: 5000, 40 min: 5000, 55 min: 0}
    - center: [-8500, -3 km]
      radius: 2000
      heat: {5 min: 500, 18 min: 1700, 45 min: 1500, 55 min: 0}
      evaporation: {5 min: 1500, 18 min: 5000, 45 min: 4500, 55 min: 0}
    - center: [2500, 4 km]
      radius: 2000
      heat: {8 min: 400, 22 min: 1300, 50 min: 0}
      evaporation: {8 min: 1000, 22 min: 4200, 50 min: 0}
forcing: {hold: 40 min}
precipitation: {rain_above: 1.5, ice_fall: 1.1}
time: {spin_up: 6 min, duration: 72 min, interval: 60 s}
seed: 3
