// How all the volumetric layers together shade a map position, for the ground and the haze.
#include "light/layers.glsl"
#include "light/gaps.glsl"

#if MEDIUM_COUNT > 0
float gap_at(float altitude_m) {
    float gap = 0.0;
    #each gap += ramp(u_lattices[MEDIUM_INDEX].altitudes_m.x, u_lattices[MEDIUM_INDEX].altitudes_m.y, altitude_m);
    return gap;
}
#endif

// The fraction of the key light that arrives as a beam, or scattered forward. Beside a thin cloud's shadow it exceeds 1.
float cloud_shadow(vec3 position_m) {
#if MEDIUM_COUNT > 0
    return shadow_of_others(position_m, -1, 0.0).y + read_gap(u_upwelling, position_m.xy, gap_at(position_m.z)).a;
#else
    return 1.0;
#endif
}

// What the sky and the clouds cast on a level surface, the beam apart.
vec3 diffuse_irradiance(vec3 position_m) {
#if MEDIUM_COUNT > 0
    return PI * downwelling(position_m, gap_at(position_m.z));
#else
    return sky_irradiance(position_m.z);
#endif
}
