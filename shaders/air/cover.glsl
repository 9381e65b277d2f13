// What clouds and terrain make of the light in a stretch of air.
#include "light/shade.glsl"
#include "ground/shadow.glsl"

uniform vec3 u_ground_albedo;
uniform vec2 u_cloud_reflector;  // all layers as one deck: the altitude of its top, and its albedo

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

// How much brighter than the bare ground the clouds make the lower half of the sphere.
vec3 cloud_top_radiance() {
    vec3 top_m = vec3(0.0, 0.0, u_cloud_reflector.x);
    vec3 irradiance = key_light(top_m) * max(u_key_direction.z, 0.0) + sky_irradiance(top_m.z);
    return u_cloud_reflector.y * (1.0 - u_ground_albedo) * irradiance / PI;
}

const float DISC_WIDTH_RAD = 0.008;  // of an even strip with the spread of the sun's disc

Cover cover_between(Ray ray, float from_m, float to_m, float dominance, vec3 from_tops) {
    ray.origin_m.z += u_air_floor_m;
    float beam = 0.0;
    for (int i = 0; i < SHADOW_SAMPLES; i++) {
        vec3 place_m = ray_point(ray, mix(from_m, to_m, (float(i) + 0.5) / float(SHADOW_SAMPLES)));
        // Each sample takes another height on the sun's disc, or a far gap would let all of a setting sun in at once.
        float raised_rad = DISC_WIDTH_RAD * (fract(0.5 + float(i) / float(SHADOW_SAMPLES) + 0.618 * log2(to_m)) - 0.5);
        beam += shadow_toward(u_key_direction + vec3(0.0, 0.0, raised_rad), place_m, vec2(0.0), -1, 0.0).x / float(SHADOW_SAMPLES);
    }
    vec3 middle_m = ray_point(ray, 0.5 * (from_m + to_m));
    vec3 clear = sky_irradiance(middle_m.z);
    vec3 clouded = diffuse_irradiance(middle_m);
    // An overcast day is as bright as a blue sky, so only the beam's loss tells them apart.
    float openness = saturate((luminance(clouded) + 1e-20) / (luminance(clear) + 1e-20)) * mix(1.0, beam, dominance);
    // Half the sphere sees the clouds, and half the ground that they light.
    vec3 added = max(clouded - openness * clear, 0.0) * (0.45 + 0.5 * u_ground_albedo) / PI;
    added += 0.5 * openness * from_tops * ease(-600.0, 0.0, middle_m.z - u_cloud_reflector.x);
    return Cover(beam * terrain_shadow(middle_m), openness, added);
}
