#include "noise/volumes.glsl"

// Lobes, rags and two of swirl, each of deviation 1.
vec4 medium_noise(sampler3D noise, vec3 place) { return (textureLod(noise, place, 0.0) - 0.5) / NOISE_DEVIATION; }
