# Fog fills the valleys at sunrise, and thins as the sun climbs.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 100}
sun: {azimuth: 95, elevation: {0: 5, 10: 9}}
camera: {position: [0, 0, 450], heading: 45, pitch: -3, fov: 60}
wind: {speed: 2}
ground: hills
clouds:
  - {type: fog, top: 120, coverage: {0: 0.9, 10: 0.5}}
  - {type: cirrus, coverage: 0.2}
