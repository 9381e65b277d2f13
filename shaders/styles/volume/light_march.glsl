// The optical depth toward the light, by a few steps that lengthen.

const int LIGHT_STEPS = 5;
const float LIGHT_STEP_GROWTH = 2.0;

float sun_depth(vec3 position_m, float random) {
    float step_m = min(0.0013 / noise_per_m, 0.05 / per_thickness_m);
    float at_m = step_m;
    random = 0.3 + 0.4 * random;  // the broad field is smooth, so a little jitter hides the steps and adds little grain
    // The first step alone sees the fine octaves, which gives the skin its grain.
    float path_m = step_m * full_density(probe(position_m + u_key_direction * 0.7 * step_m));
    for (int i = 1; i < LIGHT_STEPS; i++) {
        step_m *= LIGHT_STEP_GROWTH;
        path_m += step_m * broad_density(probe(position_m + u_key_direction * (at_m + random * step_m)));
        at_m += step_m;
    }
    return path_m * extinction_per_m;
}
