# Peaks stand out of a sea of stratocumulus, in low winter sun.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 60}
sun: {azimuth: 205, elevation: {0: 9, 10: 11}}
camera: {position: [11000, 4000, 2300], heading: 300, pitch: -3, fov: 65}
wind: {speed: 4, from: 250}
sky: {aerosol_depth: 0.03}
ground: mountains
clouds:
  - {type: stratocumulus, coverage: 0.97, base: 1000, top: 1600, density: 0.5}
  - {type: cirrus, coverage: 0.15}
