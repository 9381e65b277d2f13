// Lenticular cloud: moist layers that condense where a standing wave lifts them. The wind blows through it.
#include "media/plan/read.glsl"
#include "media/detail.glsl"

uniform vec4 u_medium_lenses;  // the number of plates; their contrast; the ripples' strength; the width of a lens
vec4 medium_lenses = HOIST(u_medium_lenses);

const float MEDIUM_ARCH = 0.3;  // how much of the layer's thickness the air rises through
const float MEDIUM_MOIST_LEVEL = 0.25;
const vec2 MEDIUM_DRYING = vec2(62.0, 15.0);  // below that level and above it: a lens is flat beneath, and domed
const float MEDIUM_STEEPEST = 26.0;  // of the excess, in the layer's thickness

// In deviations of the wave.
float medium_excess(vec3 position_m) {
    vec4 plan = medium_plan(position_m.xy);
    float height = (position_m.z - medium_base_m - plan.w) / medium_thickness_m;
    float source = height - MEDIUM_ARCH * plan.y;  // where this air lay before the wave
    float above = source - MEDIUM_MOIST_LEVEL;
    float turn = 2.0 * PI * medium_lenses.x * source + plan.z;
    float plates = medium_lenses.y * (sin(turn) + 0.5 * sin(2.3 * turn + plan.z));
    float excess = plan.x + plates - (above < 0.0 ? MEDIUM_DRYING.x : MEDIUM_DRYING.y) * above * above;
    return min(excess, MEDIUM_STEEPEST * min(height, 1.0 - height) - 0.4);
}

float medium_clear_m(float excess) {
    return -(excess + 2.5 * medium_lenses.z) * min(medium_thickness_m, medium_lenses.w) / MEDIUM_STEEPEST;
}

float medium_extinction_of(float excess) { return medium_extinction_per_m * pow(saturate(excess / 1.3), 1.4); }

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_excess(position_m)); }

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_extinction_of(medium_excess(position_m)); }

vec2 medium_sample(vec3 position_m, float footprint_m) {
    float excess = medium_excess(position_m);
    vec4 noise = medium_eddies_in(u_noise, medium_noise_place(position_m, 1.0), vec3(0.0), 0.0, 1.0);
    return vec2(medium_extinction_of(excess + medium_lenses.z * (0.7 * noise.g + 0.5 * noise.b)), max(medium_clear_m(excess), 0.0));
}
