# Fair-weather cumulus on a summer afternoon: twenty minutes in ten seconds.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
location: {latitude: 47.4, longitude: 8.5}
time: {start: 2026-06-21T16:00:00+02:00, speed: 120}
camera: {position: [0, 0, 2], heading: 10, pitch: 16, fov: 70}
wind: {speed: 5, from: 260}
sky: {aerosol_depth: 0.07}
clouds:
  - {type: cumulus, coverage: 0.3, base: 1100, top: 2500}
