// Rain, snow and virga: shafts that hang from the thick of a cloud, and trail behind it.
#define medium_sample medium_cloud_sample
#define medium_mean_extinction medium_cloud_mean_extinction
#define medium_clearance_m medium_cloud_clearance_m
#include MEDIUM_CLOUD_SHADER
#undef medium_sample
#undef medium_mean_extinction
#undef medium_clearance_m
#undef MEDIUM_HAS_PROBE
#undef MEDIUM_HAS_THINNESS
#define medium_thinness medium_shaft_thinness
#define medium_probe medium_shaft_probe

// The share of the shaft that reaches the ground; how far virga falls; how much more than the cloud it leans; and the
// height in the cloud where it forms, as a share of the thickness.
uniform vec4 u_medium_fall;
uniform vec2 u_medium_shafts;  // 1 / the cloud's density that gives the heaviest; how streaked it is
vec4 medium_fall = HOIST(u_medium_fall);
vec2 medium_shafts = HOIST(u_medium_shafts);

const float MEDIUM_DRIEST = 0.15;  // of that density: rags and shelves give nothing

// Where the water at this position formed.
vec3 medium_source_m(vec3 position_m) {
    float fallen_m = medium_base_m - position_m.z;
    float height_m = medium_fall.w * medium_thickness_m;
    float trailed_m = medium_fall.z * fallen_m * (1.0 + min(fallen_m / medium_fall.y, 1.5));
    return vec3(position_m.xy + medium_lean * (trailed_m + height_m), medium_base_m + height_m);
}

float medium_shaft_per_m(vec3 position_m, float streaks) {
    float wetness = medium_cloud_mean_extinction(medium_source_m(position_m), 1e4) / (medium_extinction_per_m + 1e-20);
    float fallen = (medium_base_m - position_m.z) / medium_fall.y;
    float left = mix(square(saturate(1.0 - max(fallen, 0.0) / (0.75 + 0.12 * min(streaks, 2.0)))), 1.0, medium_fall.x);
    float within = step(u_medium_altitudes_m.x, position_m.z) * ramp(u_medium_altitudes_m.y, medium_base_m, position_m.z);
    float heaviness = square(ramp(MEDIUM_DRIEST, 1.0, wetness * medium_shafts.x)) * square(saturate(0.62 + medium_shafts.y * streaks));
    return medium_extinction_per_m * heaviness * left * within;
}

float medium_clearance_m(vec3 position_m) { return 0.6 * medium_cloud_clearance_m(medium_source_m(position_m)); }

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_shaft_per_m(position_m, 0.2); }

vec2 medium_sample(vec3 position_m, float footprint_m) {
    const float DRAWN_OUT = 0.05;
    vec3 upright_m = vec3(medium_source_m(position_m).xy, DRAWN_OUT * position_m.z);
    float streaks = medium_eddies_in(u_noise, medium_noise_place(upright_m, 1.0), vec3(0.0, 0.0, -7.0 * DRAWN_OUT), 0.0, 1.0).g;
    return vec2(medium_shaft_per_m(position_m, streaks), medium_clearance_m(position_m));
}
