// The light that a medium scatters toward the camera, from its lattice.
#include "light/closure.glsl"

uniform float u_scaled_albedo;

// The march multiplies the extinction by this: light in the forward peak counts as unscattered.
float cloud_scaled_fraction() { return u_lattice.scaled; }

// Radiance added per unit of scaled opacity.
vec3 cloud_source(Point point) { return u_scaled_albedo * closed_radiance(sight(point)); }
