# Rays fall through gaps in stratocumulus onto a hazy sea.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 40}
sun: {azimuth: 245, elevation: 17}
camera: {position: [0, 0, 120], heading: 240, pitch: 8, fov: 65, exposure_compensation: 0.6}
sky: {visibility: 30 km}
ground: water
render: {seed: 3}
clouds:
  - {type: stratocumulus, coverage: 0.74, base: 1300, top: 2000}
