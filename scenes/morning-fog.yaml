# Fog fills the valleys at sunrise, and thins as the sun climbs.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 100}
sun: {azimuth: 65, elevation: {0: 8, 10: 12}}
camera: {position: [0, 0, 620], heading: 130, pitch: -3, fov: 60}
wind: {speed: 2}
ground: hills
clouds:
  - {type: fog, top: 70, coverage: {0: 0.95, 10: 0.5}}
  - {type: cirrus, coverage: 0.2}
