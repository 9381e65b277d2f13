// What clouds and terrain make of the light in a stretch of air.
#include "light/shade.glsl"
#include "ground/shadow.glsl"

uniform vec3 u_ground_albedo;

struct Cover {
    float beam;  // the share of the key light
    float openness;  // the share of all the clear sky's other light
    vec3 added;  // the mean radiance that comes from clouds in its place
};

// 1 when the key light gives most of the light on the ground, 0 when the sky does.
float key_dominance() {
    float beam = luminance(key_light(vec3(0.0, 0.0, 1000.0))) * u_key_direction.z;
    return ease(0.1, 2.0, beam / (luminance(sky_irradiance(1000.0)) + 1e-20));
}

Cover cover_between(Ray ray, float from_m, float to_m, float dominance) {
    ray.origin_m.z += u_air_floor_m;
    float beam = 0.0;
    for (int i = 0; i < SHADOW_SAMPLES; i++) {
        vec3 place_m = ray_point(ray, mix(from_m, to_m, (float(i) + 0.5) / float(SHADOW_SAMPLES)));
        beam += cloud_shadow(place_m) / float(SHADOW_SAMPLES);
    }
    vec3 middle_m = ray_point(ray, 0.5 * (from_m + to_m));
    vec3 clear = sky_irradiance(middle_m.z);
    vec3 clouded = diffuse_irradiance(middle_m);
    // An overcast day is as bright as a blue sky, so only the beam's loss tells them apart.
    float openness = saturate((luminance(clouded) + 1e-20) / (luminance(clear) + 1e-20)) * mix(1.0, beam, dominance);
    // Half the sphere sees the clouds, and half the ground that they light.
    vec3 added = max(clouded - openness * clear, 0.0) * (0.45 + 0.5 * u_ground_albedo) / PI;
    return Cover(beam * terrain_shadow(middle_m), openness, added);
}
