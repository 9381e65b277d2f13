// Where a layer's noise lies on the map.
#include "view/camera.glsl"

uniform vec2 u_noise_origin;  // under the camera, in periods
uniform float u_noise_per_m;
uniform vec2 u_wind_m_per_s;
uniform float u_threshold;  // there is cloud where the layer's field is above it

vec2 noise_origin = u_noise_origin - u_wind_m_per_s * u_shutter_offset_s * u_noise_per_m;
float noise_per_m = HOIST(u_noise_per_m);
float threshold = HOIST(u_threshold);

vec2 noise_place(vec2 position_m) { return noise_origin + position_m * noise_per_m; }
