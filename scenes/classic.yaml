# The textbook raymarcher: fBm under a height profile, lit by hand, on a gradient sky.
# Reinhard's curve shows 1 as middle grey, so the colours here go well above 1.
output: {size: [1280, 720], duration: 8}
time: {speed: 30}
camera: {position: [0, 0, 250], heading: 0, pitch: 17, fov: 75}
sun: {azimuth: 48, elevation: 26}
wind: {speed: 10, from: 250}
sky:
  model: gradient
  zenith_color: [0.02, 0.14, 0.9]
  horizon_color: [0.3, 0.8, 2.2]
  haze_color: [2, 2.2, 2.6]
  sun_color: [3, 2.4, 1.6]
  horizon_haze: 0.4
  sun_glow: 0.6
ground: {type: flat, albedo: [0.1, 0.17, 0.02]}
clouds:
  - type: classic
    coverage: 0.33
    top: 2400
    reach: 45 km
    detail: 0.55
    absorption: 0.4
    sun_color: [5.5, 4.6, 3.4]
    ambient_color: [0.4, 0.62, 1.15]
render: {seed: 2}
display: {tone_curve: reinhard, contrast: 1.25}
