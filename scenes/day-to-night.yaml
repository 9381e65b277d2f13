# From evening through twilight to a moonlit night; the exposure ramps by itself.
version: 1
output: {size: [1280, 720], fps: 24, duration: 20}
location: {latitude: 46.5, longitude: 8}
time: {start: 2026-08-27 19:00, end: "23:00"}
camera: {heading: 135, pitch: 17, fov: 80}
wind: {speed: 1.5, from: 240}
ground: hills
clouds:
  - {type: cumulus, coverage: {0: 0.25, 12: 0.12}, base: 1500, top: 2500, lifetime: 2 h}
