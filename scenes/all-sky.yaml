# The whole sky through a fisheye, as a weather station's camera sees it, clouding over.
version: 1
output: {size: [960, 960], fps: 24, duration: 10}
time: {speed: 120}
camera: {projection: fisheye, fov: 190, heading: 180, pitch: 90}
clouds:
  - {type: cumulus, coverage: {0: 0.2, 10: 0.6}}
  - {type: cirrus, coverage: 0.25}
