# Sunset over the sea: colour climbs from the cumulus to the altocumulus to the cirrus.
version: 1
output: {size: [1280, 720], fps: 24, duration: 12}
location: {latitude: 38.7, longitude: -9.5}
time: {start: 2026-09-10 sunset - 18 min, speed: 180}
camera: {position: [0, 0, 25], heading: 270, pitch: 12, fov: 70}
wind: {speed: 4, from: 320}
ground: water
clouds:
  - {type: cumulus, coverage: 0.1, base: 900, top: 1700}
  - {type: altocumulus, coverage: 0.35, wind: {speed: 10, from: 240}}
  - {type: cirrus, coverage: 0.25, wind: {speed: 20, from: 220}}
