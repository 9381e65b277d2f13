// The last of a cloud that evaporates: a few thin strands, which the wind draws out from its flanks.
//
// Fine noise, summed along a ray, gives only an even fuzz. A strand lies where two coarse noises are both near 0, so
// strands are long, and too few to hide one another.
#include "media/detail.glsl"

uniform vec3 u_medium_wisp_offset;
vec3 medium_wisp_offset = HOIST(u_medium_wisp_offset);

const vec3 MEDIUM_TO_WISPS = vec3(0.2, 0.3, 0.4);  // from the eddies' noise; the first axis is near the wind's
const float MEDIUM_WISP_RELIEFS = 4.0;  // how far they reach
const vec2 MEDIUM_WISP_RADII = vec2(0.08, 0.53);  // at the tip and at the root, in deviations of the noise
const float MEDIUM_WISP_SHARPNESS = 1.55;
const float MEDIUM_WISP_SLOPE = 20.0;  // of the way off a strand, in a period of the eddies' noise

// `wrinkle` is by how much the grain has displaced the eddies.
vec4 medium_wisp_noise(vec3 position_m, vec3 wrinkle, float zoom) {
    vec3 place = zoom * (MEDIUM_TO_WISPS * (medium_to_noise * position_m) + medium_wisp_offset) + MEDIUM_TO_WISPS * wrinkle;
    return medium_noise(u_coarse_noise, place);
}

// The share of the cloud's density in x, and in y the distance to the strand. `rooted` falls from 1 to 0 along it.
vec2 medium_wisp(vec4 noise, vec4 eddies, float rooted, float zoom) {
    float off = length(vec2(1.0, 0.45) * noise.ba + vec2(0.12, 0.1) * eddies.gb);
    float radius = mix(MEDIUM_WISP_RADII.x, MEDIUM_WISP_RADII.y, rooted);
    return vec2(saturate(MEDIUM_WISP_SHARPNESS * (1.0 - off / radius) * sqrt(rooted)), (off - radius) / (MEDIUM_WISP_SLOPE * zoom * medium_eddies.x));
}
