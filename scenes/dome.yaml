# Painted clouds on a squashed dome, from afternoon into night. They part around the tower and the balloon.
output: {size: [1280, 720], duration: 10}
time: {speed: 30}
camera: {position: [0, 0, 260], heading: 0, pitch: 11, fov: 75}
sun:
  azimuth: {0: 290, 10: 335}
  elevation: {0: 38, 6.5: 1, 10: -12}
wind: {speed: 9, from: 250}
sky:
  model: gradient
  zenith_color: {2.5: "#1f66d0", 6.5: "#3b4a9a", 9.5: "#080d2a"}
  horizon_color: {2.5: "#8fd0f5", 6.5: "#f59a7c", 9.5: "#1f2c5c"}
  haze_color: {2.5: "#e2f4fb", 6.5: "#ffd08c", 9.5: "#39477c"}
  sun_color: {2.5: "#fff6e0", 6.5: "#ff9e58", 8: "#000000"}
  sun_glow: 0.5
ground: {type: flat, albedo: "#7fb548"}
clouds:
  - type: dome
    coverage: 0.4
    shadows: hard
objects:
  - {type: box, position: [900, 3200, 850], size: [230, 230, 1700], heading: 35, albedo: "#f0e4d0"}
  - {type: box, position: [1230, 3050, 200], size: [260, 260, 400], heading: 35, albedo: "#f0e4d0"}
  - {type: sphere, position: [-900, 2600, 1130], radius: 210, albedo: "#e8553c"}
  - {type: sphere, position: [350, 2300, 110], radius: 110, albedo: "#f5c542"}
render: {samples: 1}
display: {tone_curve: linear}
