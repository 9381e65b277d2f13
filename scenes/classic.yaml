# The textbook raymarcher: fBm under a height profile, lit by hand, on a gradient sky, through Reinhard's curve.
output: {size: [1280, 720], duration: 8}
time: {speed: 30}
camera: {heading: 0, pitch: 19, fov: 75}
sun: {azimuth: 40, elevation: 30}
wind: {speed: 10, from: 250}
sky: {model: gradient, zenith_color: [0.05, 0.22, 1.1], horizon_color: [0.5, 1.0, 2.2], haze_color: [2, 2.2, 2.6], sun_color: [3, 2.6, 2]}
ground: {type: flat, albedo: [0.05, 0.08, 0.03]}
clouds:
  - type: classic
    sun_color: [5, 4.5, 3.8]
    ambient_color: [0.45, 0.62, 1.0]
display: {tone_curve: reinhard, contrast: 1.2}
