# A calm lake mirrors the peaks and the afternoon's cumulus.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 60}
sun: {azimuth: 225, elevation: 20}
camera: {position: [-300, 300, -7], heading: 335, pitch: 5, fov: 65}
ground: {type: mountains, water_level: -10, water_wind: 0.4}
clouds:
  - {type: cumulus, coverage: 0.22, base: 2200, top: 4200}
