// What the other passes ask of the air. Light is in working units: cd/m² or lux, times u_light_scale.
#include "air/key_light.glsl"

struct Haze {
    vec3 radiance;
    vec3 transmittance;
};

// The air between the camera and a distance, in cloud and terrain shadow. At NO_HIT_M its radiance is the sky's.
Haze aerial_perspective(vec3 direction, float distance_m) {
    return Haze(distance_m >= NO_HIT_M ? ambient_radiance(0.0, direction) : vec3(0.0), vec3(1.0));
}

// The sun, moon and stars as the camera sees them through the air.
vec3 sky_bodies(vec3 direction) { return vec3(0.0); }
