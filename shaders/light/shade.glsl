// How all the volumetric layers together shade a map position, for the ground and the haze.
#include "air/key_light.glsl"

// The fraction of the key light that arrives as a beam.
float cloud_shadow(vec3 position_m) { return 1.0; }

// What the sky and the clouds cast on a level surface, the beam apart.
vec3 diffuse_irradiance(vec3 position_m) { return sky_irradiance(position_m.z); }
