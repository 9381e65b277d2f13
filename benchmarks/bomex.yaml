# Trade-wind cumulus, as set out for the intercomparison by Siebesma et al. (2003).
grid: {cells: [64, 64, 76], cell: [100, 100, 40], sponge: 500, drift: [-7.5, 0]}
air:
  pressure: 1015
  temperature: {520: 298.7, 1480: 302.4, 2000: 308.2, 3000: 311.85}
  water: {0: 17, 520: 16.3, 1480: 10.7, 2000: 4.2, 3000: 3}
  wind: {700: [-8.75, 0], 3000: [-4.61, 0]}
  noise: 0.05
surface: {heat: 9.4, evaporation: 152, friction: 0.28}
forcing:
  heating: {1500: -2, 3000: 0}
  moistening: {300: -1.04, 500: 0}
  subsidence: {0: 0, 1500: 0.0065, 2100: 0}
  coriolis: 3.76e-5
  geostrophic_wind: {0: [-10, 0], 3000: [-4.6, 0]}
time: {spin_up: 3 h, duration: 3 h, interval: 3 min}
