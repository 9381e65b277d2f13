# A still picture brought to life: scrolling clouds replace its sky, and their shadows cross its fields.
# The clip loops. For a real sky behind it, remove `sky` and `display`, and use `clouds: [cumulus]`.
output: {size: [1280, 720], duration: 10, loop: true}
plate: {image: assets/valley.jpg, mask: assets/valley-mask.png, horizon: 0.6}
camera: {position: [0, 0, 300], fov: 60}
time: {speed: 20}
sun: {azimuth: 280, elevation: 19}
sky:
  model: gradient
  zenith_color: "#1550b8"
  horizon_color: "#6fb0ea"
  haze_color: "#ffe6c0"
  horizon_haze: 0.6
ground: none
clouds:
  - type: scroll   # high, thin and slow
    height: 2600
    size: 2200
    coverage: 0.35
    detail: 0.7
    sharpness: 0.1
    opacity: 0.5
    color: "#ffe9e0"
    shadows: none
    wind: {speed: 6, from: 290}
  - type: scroll
    height: 700
    size: 750
    detail: 0.53
    perspective: 7
    light_color: "#fff6e4"
    wind: {speed: 5, from: 215}
render: {samples: 1}
display: {tone_curve: linear}
