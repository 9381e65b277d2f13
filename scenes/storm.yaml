# A thunderstorm with its anvil and rain shafts, in late afternoon light.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
location: {latitude: 38.5, longitude: -98}
time: {start: 2026-06-10 19:00, speed: 100}
camera: {heading: 30, pitch: 13, fov: 70}
wind: {speed: 9, from: 290}
clouds:
  - {type: cumulonimbus, rain: 0.7}
  - {type: cumulus, coverage: 0.06, base: 1200, top: 2100}
