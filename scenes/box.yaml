# Inverted-Worley billows in a box, lit through a shadow map.
# Add `--debug DIR` to see the noise, shadow map, march, accumulation and display.
output: {size: [1280, 720], duration: 8}
time: {speed: 30}
camera:
  fov: 52
  orbit: {center: [0, 0, 2000], radius: 11000, height: 1300, azimuth: 180, period: 50, direction: counterclockwise}
sun: {azimuth: 275, elevation: 24}
sky:
  model: gradient
  zenith_color: "#06204e"
  horizon_color: "#12558c"
  haze_color: "#ffd9a0"
  horizon_haze: 0.15
ground: {type: flat, albedo: "#1d5f8a"}
clouds:
  - type: box
    origin: [-4800, -3500, 900]
    extent: [9600, 7000, 3400]
    size: 2300
    coverage: 0.8
    erosion: 0.28
    extinction: 0.02
    sun_color: [1.6, 1.0, 0.45]
    ambient_color: [0.11, 0.15, 0.34]
    absorption: 0.35
