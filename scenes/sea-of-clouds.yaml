# Peaks stand out of a sea of stratocumulus, soon after sunrise.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 60}
sun: {azimuth: 85, elevation: {0: 9, 10: 11}}
camera: {position: [0, 0, 2500], heading: 20, pitch: -4, fov: 65}
wind: {speed: 4, from: 250}
sky: {aerosol_depth: 0.03}
ground: mountains
clouds:
  - {type: stratocumulus, coverage: 0.97, base: 1000, top: 1600}
  - {type: cirrus, coverage: 0.15}
