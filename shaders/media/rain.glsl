// Rain shafts, which hang from the thick of a storm's tower and trail behind it.
#include "media/plan/read.glsl"
#include "media/tiles/storm.glsl"
#include "media/detail.glsl"

const float MEDIUM_RAINING_HEIGHT = 0.4;  // of the storm's: where the rain forms
const vec2 MEDIUM_RAINING_CELLS = vec2(0.0, 5.0);  // the depths in the tower at which it begins, and is heaviest

// Where the rain at this position left the cloud.
vec2 medium_outlet_m(vec3 position_m) {
    float fallen_m = medium_base_m - position_m.z;
    return position_m.xy + medium_lean * fallen_m * (1.0 + fallen_m / max(medium_base_m, 100.0));
}

// How far inside the rain, in metres.
float medium_inside_m(vec2 outlet_m) {
    float height_m = MEDIUM_RAINING_HEIGHT * medium_thickness_m;
    return medium_storm(medium_plan(outlet_m - medium_lean * height_m), height_m).x - MEDIUM_RAINING_CELLS.x * medium_first.scale.x;
}

float medium_clearance_m(vec3 position_m) { return -0.8 * medium_inside_m(medium_outlet_m(position_m)); }

float medium_heaviness(vec3 position_m, float inside_m) {
    bool is_below = position_m.z >= u_medium_altitudes_m.x && position_m.z <= u_medium_altitudes_m.y;
    return is_below ? saturate(inside_m / (MEDIUM_RAINING_CELLS.y * medium_first.scale.x)) : 0.0;
}

float medium_mean_extinction(vec3 position_m, float cell_m) {
    return 0.4 * medium_extinction_per_m * medium_heaviness(position_m, medium_inside_m(medium_outlet_m(position_m)));
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    vec2 outlet_m = medium_outlet_m(position_m);
    float inside_m = medium_inside_m(outlet_m);
    vec4 noise = medium_noise(u_noise, medium_to_noise * vec3(outlet_m, 0.06 * position_m.z) + medium_noise_offset.xyz);
    float streaks = square(saturate(0.55 + 0.3 * noise.g));
    return vec2(medium_extinction_per_m * medium_heaviness(position_m, inside_m) * streaks, -0.8 * inside_m);
}
