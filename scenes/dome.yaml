# Painted clouds on a squashed dome, from noon into night.
# They part around the tall tower and the balloon.
output: {size: [1280, 720], duration: 10}
time: {speed: 30}
camera: {position: [0, 0, 300], heading: 0, pitch: 12, fov: 75}
sun:
  azimuth: {0: 225, 6.5: 285, 10: 300}
  elevation: {0: 42, 3: 28, 6.5: 3, 10: -12}
wind: {speed: 9, from: 250}
sky:
  model: gradient
  zenith_color: {3: "#1763d4", 6.5: "#2c3f96", 9.5: "#080d2a"}
  horizon_color: {3: "#7fcdf7", 6.5: "#e88f8c", 9.5: "#1f2c5c"}
  haze_color: {3: "#e8f7fb", 6.5: "#ffd890", 9.5: "#44548e"}
  sun_color: {3: [1.15, 1.02, 0.75], 6.5: [1.6, 0.7, 0.25]}
  horizon_haze: 0.7
ground: {type: flat, albedo: {3: "#9cc24a", 6.5: "#4f94a8"}}
clouds:
  - {type: dome, coverage: 0.42, shadows: hard, shadow_strength: 0.7, clearance: 600}
objects:
  - {type: box, position: [1050, 3300, 850], size: [220, 220, 1700], heading: 40, albedo: "#fff1dc"}
  - {type: box, position: [1400, 3200, 330], size: [240, 240, 660], heading: 40, albedo: "#f7a588"}
  - {type: box, position: [760, 3000, 140], size: [260, 260, 280], heading: 40, albedo: "#fff1dc"}
  - {type: sphere, position: [1050, 3300, 1850], radius: 160, albedo: "#ffc93c"}
  - {type: sphere, position: [-1150, 2900, 1130], radius: 190, albedo: "#ff5a45"}
render: {samples: 1, seed: 3}   # edges are smooth without more
display: {tone_curve: linear}
