// Fills the haze table: one march through the air for each direction, in the shadows of clouds and terrain.
#include "air/lights.glsl"
#include "air/haze_grid.glsl"
#include "light/shade.glsl"
#include "ground/shadow.glsl"

layout(local_size_x = 8, local_size_y = 4) in;
layout(rgba32f) writeonly uniform image3D u_haze_image;

uniform ivec2 u_haze_rows;  // the first, and the one after the last
uniform float u_air_light_keys[2];  // how far each light is the one whose shadows are known
uniform vec3 u_ground_albedo;

// What clouds make of the light in a stretch of air.
struct Cover {
    float beam;  // the share of the key light
    float daylight;  // the share of any other light
    float openness;  // the share of the clear sky's diffuse light
    vec3 added;  // the mean radiance that comes from clouds in its place
};

Cover cover_between(Ray ray, float from_m, float to_m) {
    ray.origin_m.z += u_air_floor_m;
    float beam = 0.0;
    for (int i = 0; i < SHADOW_SAMPLES; i++) {
        vec3 place_m = ray_point(ray, mix(from_m, to_m, (float(i) + 0.5) / float(SHADOW_SAMPLES)));
        beam += cloud_shadow(place_m) * terrain_shadow(place_m) / float(SHADOW_SAMPLES);
    }
    vec3 middle_m = ray_point(ray, 0.5 * (from_m + to_m));
    vec3 clear = sky_irradiance(middle_m.z);
    vec3 clouded = diffuse_irradiance(middle_m);
    float daylight = saturate((luminance(clouded) + 1e-20) / (luminance(clear) + 1e-20));
    // An overcast day is as bright as a blue sky, so only the beam's loss tells them apart. A low light tells nothing.
    float openness = daylight * mix(1.0, beam, ease(0.02, 0.25, u_key_direction.z));
    // Half the sphere sees the clouds, and half the ground that they light.
    vec3 added = max(clouded - openness * clear, 0.0) * (0.45 + 0.5 * u_ground_albedo) / PI;
    return Cover(beam, daylight, openness, added);
}

void store(ivec3 cell, vec3 radiance, vec3 transmittance) {
    imageStore(u_haze_image, cell, vec4(max(radiance, 0.0), 1.0));
    imageStore(u_haze_image, cell + ivec3(0, 0, int(u_haze_size.z)), vec4(clamp(transmittance, 0.0, 1.0), 1.0));
}

void main() {
    mat4 depths = u_air_depths;
    mat4x3 to_rec709 = u_rec709_from_samples;
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy) + ivec2(0, u_haze_rows.x);
    cell.y = min(cell.y, u_haze_rows.y - 1);
    bool below;
    Ray ray = Ray(vec3(0.0, 0.0, u_haze_altitude_m), haze_direction(vec2(cell) + 0.5, below));
    int slices = int(u_haze_size.z) - 2;
    float even_m = haze_even_m();
    float growth = exp2(log2(1.0 + haze_end_m(ray.direction, below) / even_m) / float(slices));

    vec3 radiance = vec3(0.0);
    vec3 saturated = vec3(0.0);
    vec4 transmittance = vec4(1.0);
    float from_m = 0.0;
    store(ivec3(cell, 0), radiance, vec3(1.0));
    for (int slice = 1; slice <= slices; slice++) {
        float to_m = (from_m + even_m) * growth - even_m;
        float at_m = 0.5 * (from_m + to_m);
        Parcel parcel = air_parcel(depths, ray_point(ray, at_m).z);
        Cover cover = cover_between(ray, from_m, to_m);
        vec4 source_per_m = cover.openness * night_glow_scattered_per_m(parcel);
        for (int n = 0; n < u_air_light_count; n++) {
            vec4 light = u_air_lights[n];
            vec2 phases = air_phases(dot(ray.direction, light.xyz), 1.0);
            Scattered scattered = air_scattered(depths, parcel, planet_normal(ray, at_m), ray.direction, light.xyz, phases);
            float lit = mix(cover.daylight, cover.beam, u_air_light_keys[n]);
            source_per_m += light.w * (lit * scattered.beam_per_m + cover.openness * scattered.diffuse_per_m);
        }
        vec4 scattering_per_m = parcel.rayleigh_per_m + parcel.haze_per_m;
        vec4 weight_m = cross_air(parcel, to_m - from_m, transmittance);
        radiance += to_rec709 * (weight_m * source_per_m) + cover.added * (to_rec709 * (weight_m * scattering_per_m));
        saturated = to_rec709 * (transmittance * source_per_m / (parcel.extinction_per_m + 1e-20)) + cover.added * (to_rec709 * transmittance);
        store(ivec3(cell, slice), radiance, to_rec709 * transmittance);
        from_m = to_m;
    }
    // Where a scene has no ground, the air goes on without end below the horizon.
    radiance += below ? saturated : to_rec709 * (transmittance * night_glow(ray.direction.z));
    store(ivec3(cell, slices + 1), radiance, vec3(0.0));
}
