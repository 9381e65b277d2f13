# Inverted-Worley billows in a box. Add `--debug DIR` to see the noise, shadow map, march, accumulation and display.
output: {size: [1280, 720], duration: 8}
time: {speed: 30}
camera:
  fov: 55
  orbit: {center: [0, 0, 2000], radius: 8500, height: 1500, azimuth: 200, period: 80}
sun: {azimuth: 300, elevation: 25}
sky: {model: gradient}
ground: {type: flat, albedo: "#5878a0"}
clouds:
  - {type: box, origin: [-3500, -3500, 1000], extent: [7000, 7000, 3000]}
