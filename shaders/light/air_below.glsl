#include "air/key_light.glsl"

uniform float u_light_from_below;  // 1 if there is any beside the ground's

// The mean radiance of the air below an altitude.
vec3 air_below(float altitude_m) {
    vec3 sum = vec3(0.0);
    for (int i = 0; i < 3; i++) {
        float azimuth = float(i) * 2.0 * PI / 3.0;
        sum += ambient_radiance(altitude_m, vec3(0.82 * cos(azimuth), 0.82 * sin(azimuth), -0.57));
    }
    return u_light_from_below * sum / 3.0;
}
