// Where a procedural layer lies in the noise volume.
#include "noise/volumes.glsl"

uniform mat3 u_medium_to_noise;  // tilted, so that a thin layer does not cut the same slice from every tile
uniform vec3 u_medium_noise_offset;
uniform float u_medium_noise_per_m;
uniform vec3 u_medium_churn;  // moves the finer noise through the coarser
uniform vec3 u_medium_relief_m;  // of each scale, for noise from -0.5 to 0.5

mat3 medium_to_noise = mat3(HOIST(u_medium_to_noise[0]), HOIST(u_medium_to_noise[1]), HOIST(u_medium_to_noise[2]));
vec3 medium_noise_offset = HOIST(u_medium_noise_offset);
float medium_noise_per_m = HOIST(u_medium_noise_per_m);
vec3 medium_churn = HOIST(u_medium_churn);
vec3 medium_relief_m = HOIST(u_medium_relief_m);
float medium_extinction_per_m = HOIST(u_medium_max_extinction_per_m);

vec3 medium_noise_place(vec3 position_m) { return medium_to_noise * position_m + medium_noise_offset; }

// Billows, wisps and two of swirl, each about 0.
vec4 medium_noise(vec3 place) { return textureLod(u_noise, place, 0.0) - 0.5; }
