# A thunderstorm 45 km away, with its anvil, rain, towers and shelves.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 100}
sun: {azimuth: 245, elevation: 30}
camera: {heading: 7, pitch: 8, fov: 50, exposure_compensation: -0.2}
wind: {speed: 7, from: 270}
sky: {aerosol_depth: 0.025}
clouds:
  - {type: cumulonimbus, position: [2 km, 45 km], base: 1500, rain: 1, seed: 4}
