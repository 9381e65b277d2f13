# A thunderstorm with its anvil and rain shafts, in evening light.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
location: {latitude: 38.5, longitude: -98}
time: {start: 2026-06-10 18:50, speed: 100}
camera: {heading: 170, pitch: 11, fov: 66}
wind: {speed: 9, from: 90}
clouds:
  - {type: cumulonimbus, rain: 0.7}
