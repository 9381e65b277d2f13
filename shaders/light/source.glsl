// The light that one medium scatters toward the camera.
#include "media/medium.glsl"
#include "air/key_light.glsl"

// The march multiplies the extinction by this: light in the forward peak counts as unscattered.
float cloud_scaled_fraction() { return 0.28; }

// Radiance added per unit of scaled opacity. `view_depth` is the true optical depth from the camera.
vec3 cloud_source(vec3 position_m, vec3 direction, float view_depth, float footprint_m, vec2 random) {
    float depth = 0.0;
    float at_m = 0.0;
    float step_m = 15.0;
    for (int i = 0; i < 6; i++) {
        depth += step_m * medium_extinction(position_m + u_key_direction * (at_m + random.x * step_m), footprint_m);
        at_m += step_m;
        step_m *= 2.0;
    }
    float sunlit = 0.08 * exp(-0.28 * depth) + 0.2 / (1.0 + 0.08 * depth);
    return key_light(position_m) * sunlit + 0.5 * sky_irradiance(position_m.z) / PI;
}
