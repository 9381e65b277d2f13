// Rain shafts, which hang from the thick of a storm's tower and trail behind it.
#include "media/envelope/read.glsl"
#include "media/noise.glsl"

uniform float u_medium_width_m;  // of the storm
float medium_width_m = HOIST(u_medium_width_m);

// Where the rain at this position left the cloud.
vec3 medium_outlet_m(vec3 position_m) {
    float fallen_m = medium_base_m - position_m.z;
    return vec3(position_m.xy + medium_lean * fallen_m * (1.0 + fallen_m / max(medium_base_m, 100.0)), medium_base_m);
}

// How far inside the rain, in metres.
float medium_inside_m(vec3 outlet_m) {
    return medium_envelope(outlet_m + vec3(0.0, 0.0, 0.22 * medium_thickness_m)).x - 0.07 * medium_width_m;
}

float medium_clearance_m(vec3 position_m) { return -0.8 * medium_inside_m(medium_outlet_m(position_m)); }

float medium_heaviness(vec3 position_m, float inside_m) {
    bool is_below = position_m.z >= u_medium_altitudes_m.x && position_m.z <= u_medium_altitudes_m.y;
    return is_below ? saturate(inside_m / (0.16 * medium_width_m)) : 0.0;
}

float medium_mean_extinction(vec3 position_m, float cell_m) {
    return 0.4 * medium_extinction_per_m * medium_heaviness(position_m, medium_inside_m(medium_outlet_m(position_m)));
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    vec3 outlet_m = medium_outlet_m(position_m);
    float inside_m = medium_inside_m(outlet_m);
    vec4 noise = medium_noise(medium_noise_place(vec3(outlet_m.xy, 0.06 * position_m.z)));
    float streaks = square(saturate(0.55 + 1.9 * noise.g));
    return vec2(medium_extinction_per_m * medium_heaviness(position_m, inside_m) * streaks, -0.8 * inside_m);
}
