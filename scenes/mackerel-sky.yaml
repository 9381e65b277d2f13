# Altocumulus and cirrus cross each other on different winds.
version: 1
output: {size: [1280, 720], fps: 24, duration: 10}
time: {speed: 40}
sun: {azimuth: 230, elevation: 28}
camera: {heading: 135, pitch: 21, fov: 80}
clouds:
  - {type: altocumulus, coverage: 0.35, wind: {speed: 12, from: 260}}
  - {type: cirrus, coverage: 0.35, wind: {speed: 25, from: 200}}
