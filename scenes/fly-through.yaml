# A climb from below the cumulus, through them, and out on top.
version: 1
output: {size: [1280, 720], fps: 24, duration: 15}
sun: {azimuth: 255, elevation: 24}
camera:
  position: {0: [0, 0, 700], 6: [200, 2400, 1500], 15: [-300, 6000, 3100]}
  heading: {0: 8, 15: -10}
  pitch: {0: 10, 15: -10}
  roll: {0: 3, 8: -5, 15: 0}
  fov: 80
clouds:
  - {type: cumulus, coverage: 0.35, base: 1100, top: 3400}
