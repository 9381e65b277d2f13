// Fills the haze table: one march through the air for each direction, in the shadows of clouds and terrain.
#include "air/lights.glsl"
#include "air/haze_grid.glsl"
#include "air/cover.glsl"
#include "air/polariser.glsl"
#include "air/unevenness.glsl"

layout(local_size_x = 8, local_size_y = 4) in;
layout(rgba32f) writeonly uniform image3D u_haze_image;

uniform int u_haze_rows;  // in use

void store(ivec3 cell, vec3 radiance, vec3 transmittance) {
    imageStore(u_haze_image, cell, vec4(max(radiance, 0.0), 1.0));
    imageStore(u_haze_image, cell + ivec3(0, 0, int(u_haze_size.z)), vec4(clamp(transmittance, 0.0, 1.0), 1.0));
}

// From the last slice out to space. Steps stay short all the way: in twilight, the light comes from the highest air.
vec4 radiance_beyond(Lighting lighting, Ray ray, float start_m) {
    float length_m = max(air_end_m(ray) - start_m, 0.0);
    vec4 radiance = vec4(0.0);
    vec4 transmittance = vec4(1.0);
    for (int i = 0; i < UPPER_STEPS; i++) {
        vec2 shares = (float(i) + vec2(0.0, 1.0)) / float(UPPER_STEPS);
        vec2 span_m = start_m + length_m * mix(shares, shares * shares, 0.4);
        float at_m = 0.5 * (span_m.x + span_m.y);
        Parcel parcel = air_parcel(lighting.depths, ray_point(ray, at_m).z);
        radiance += cross_air(parcel, span_m.y - span_m.x, transmittance)
            * air_source_per_m(lighting, parcel, ray, at_m, 1.0, 1.0);
    }
    return radiance + transmittance * night_glow(ray.direction.z);
}

void main() {
    mat4x3 to_rec709 = u_rec709_from_samples;
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    cell.y = min(cell.y, u_haze_rows - 1);
    bool below;
    Ray ray = Ray(vec3(0.0, 0.0, u_haze_altitude_m), haze_direction(vec2(cell) + 0.5, below));
    Lighting lighting = air_lighting(ray.direction, 1.0);
    for (int i = 0; i < AIR_LIGHTS; i++) {
        lighting.phases_and_key[i].x *= polarised_share(ray.direction, lighting.lights[i].xyz);
    }
    float dominance = key_dominance();
    vec3 from_tops = cloud_top_radiance();
    int slices = int(u_haze_size.z) - 2;
    float even_m = haze_even_m();
    float growth = exp2(log2(1.0 + haze_end_m(ray.direction, below) / even_m) / float(slices));

    vec3 radiance = vec3(0.0);
    vec3 endless = vec3(0.0);  // what the last slice's air would add if it went on for ever
    vec4 transmittance = vec4(1.0);
    float from_m = 0.0;
    store(ivec3(cell, 0), radiance, vec3(1.0));
    for (int slice = 1; slice <= slices; slice++) {
        float to_m = (from_m + even_m) * growth - even_m;
        float at_m = 0.5 * (from_m + to_m);
        Parcel parcel = uneven(air_parcel(lighting.depths, ray_point(ray, at_m).z), ray_point(ray, at_m));
        Cover cover = cover_between(ray, from_m, to_m, dominance, from_tops);
        vec4 source_per_m = air_source_per_m(lighting, parcel, ray, at_m, cover.beam, cover.openness);
        vec4 scattering_per_m = parcel.rayleigh_per_m + parcel.haze_per_m;
        vec4 weight_m = cross_air(parcel, to_m - from_m, transmittance);
        radiance += to_rec709 * (weight_m * source_per_m) + cover.added * (to_rec709 * (weight_m * scattering_per_m));
        vec3 passed = to_rec709 * transmittance;
        endless = to_rec709 * (transmittance * source_per_m / (parcel.extinction_per_m + 1e-20)) + cover.added * passed;
        store(ivec3(cell, slice), radiance, passed);
        from_m = to_m;
    }
    // Below the horizon this is seen only where a scene has no ground.
    radiance += below ? endless : to_rec709 * (transmittance * radiance_beyond(lighting, ray, from_m));
    store(ivec3(cell, slices + 1), radiance, vec3(0.0));
}
