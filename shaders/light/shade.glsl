// How all the volumetric layers together shade a map position, for the ground and the haze.
#include "light/layers.glsl"
#include "light/gaps.glsl"

// The fraction of the key light that arrives as a beam, or scattered only slightly forward.
float cloud_shadow(vec3 position_m) { return shadow_of_others(position_m, -1, 0.0); }

// What the sky and the clouds cast on a level surface, the beam apart.
vec3 diffuse_irradiance(vec3 position_m) {
#if MEDIUM_COUNT > 0
    float gap = 0.0;
    #each gap += ramp(u_lattices[MEDIUM_INDEX].altitudes_m.x, u_lattices[MEDIUM_INDEX].altitudes_m.y, position_m.z);
    return PI * downwelling(position_m, gap);
#else
    return sky_irradiance(position_m.z);
#endif
}
