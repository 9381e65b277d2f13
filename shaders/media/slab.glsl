// A uniform, endless layer.

float medium_clearance_m(vec3 position_m) {
    return max(u_medium_altitudes_m.x - position_m.z, position_m.z - u_medium_altitudes_m.y);
}

float medium_mean_extinction(vec3 position_m, float cell_m) {
    return medium_clearance_m(position_m) <= 0.0 ? u_medium_max_extinction_per_m : 0.0;
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    return vec2(medium_mean_extinction(position_m, footprint_m), max(medium_clearance_m(position_m), 0.0));
}
