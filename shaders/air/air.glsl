// What the other passes ask of the air. Light is in working units: cd/m² or lux, times u_light_scale.
#include "common/filter.glsl"
#include "air/key_light.glsl"
#include "air/haze_grid.glsl"

struct Haze {
    vec3 radiance;
    vec3 transmittance;
};

uniform sampler3D u_haze_table;
uniform sampler2D u_sky_bodies;

const float GRADIENT_FADE_M = 15000.0;  // at full horizon haze

// The air between the camera and a distance, in cloud and terrain shadow. At NO_HIT_M its radiance is the sky's.
Haze aerial_perspective(vec3 direction, float distance_m) {
#if defined(PHYSICAL_SKY)
    vec3 place = haze_place(direction, distance_m);
    vec3 radiance = fine_fetch(u_haze_table, place).rgb;
    return Haze(radiance, fine_fetch(u_haze_table, place + vec3(0.0, 0.0, 0.5)).rgb);
#elif defined(GRADIENT_SKY)
    float passed = distance_m >= NO_HIT_M ? 0.0 : exp(-distance_m * u_sky_haze.a / GRADIENT_FADE_M);
    return Haze((1.0 - passed) * gradient_sky(direction), vec3(passed));
#else
    return Haze(distance_m >= NO_HIT_M ? u_sky_radiance : vec3(0.0), vec3(1.0));
#endif
}

// What the high veil adds to the sky. It is broad, so it shows through thin cloud as the sky does, unlike the sun's disc.
vec3 sky_veil(ivec2 texel) {
#if defined(PHYSICAL_SKY)
    return texelFetch(u_sky_bodies, texel + ivec2(0, textureSize(u_sky_bodies, 0).y / 2), 0).rgb;
#else
    return vec3(0.0);
#endif
}

// The sun, moon and stars as the camera sees them through the air.
vec3 sky_bodies(vec3 direction, ivec2 texel) {
#if defined(PHYSICAL_SKY)
    return texelFetch(u_sky_bodies, texel, 0).rgb;
#elif defined(GRADIENT_SKY)
    return 4.0 * u_sky_glow * square(ease(0.03, 0.008, distance(direction, u_key_direction)));
#else
    return vec3(0.0);
#endif
}
