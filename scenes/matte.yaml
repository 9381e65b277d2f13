# An unlit matte: density in grey, opacity in alpha. The camera circles inside the layer.
output: {size: [1280, 720], duration: 8, transparent: true, loop: true}
time: {speed: 20}
camera:
  orbit: {center: [0, 0, 1700], radius: 2500, height: 400}
sky: {model: uniform}
ground: none
clouds:
  - {type: matte, base: 1000, top: 2400, coverage: 0.7}
display: {tone_curve: linear}
