# An unlit matte: density in grey, opacity in alpha. The camera circles just inside the layer's top.
output: {size: [1280, 720], duration: 8, transparent: true}
time: {speed: 20}
camera:
  orbit: {center: [0, 0, 1500], radius: 3500, height: 750}
sky: {model: uniform}
ground: none
clouds:
  - {type: matte, base: 1000, top: 2400, coverage: 0.36, size: 900, detail: 0.58, reach: 14 km}
display: {tone_curve: linear}
