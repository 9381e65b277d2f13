# A thunderstorm with its anvil and rain shafts, in evening light.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
location: {latitude: 38.5, longitude: -98}
time: {start: 2026-06-10 19:50, speed: 100}
camera: {heading: 155, pitch: 13, fov: 72, exposure_compensation: -0.4}
wind: {speed: 9, from: 85}
clouds:
  - {type: cumulonimbus, rain: 0.7}
