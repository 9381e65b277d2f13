// The clear sky's radiance by azimuth, the signed root of the elevation's sine, and altitude.
#include "air/lights.glsl"
#include "air/table_places.glsl"

layout(local_size_x = 8, local_size_y = 4) in;
layout(rgba32f) writeonly uniform image3D u_ambient_image;

const int STEPS = 28;

void main() {
    mat4 depths = u_air_depths;
    vec3 cell = vec3(gl_GlobalInvocationID);
    float root = 2.0 * cell.y / (AMBIENT_SIZE.y - 1.0) - 1.0;
    vec2 level = unit_azimuth((cell.x + 0.5) / AMBIENT_SIZE.x) * sqrt(max(1.0 - square(root * root), 0.0));
    float altitude_m = max(unit_altitude_m(cell.z / (AMBIENT_SIZE.z - 1.0)), 1.0);
    Ray ray = Ray(vec3(0.0, 0.0, altitude_m), vec3(level, root * abs(root)));
    bool descends = distance_down_to(ray, 0.0) < NO_HIT_M;
    float end_m = air_end_m(ray);

    vec4 radiance = vec4(0.0);
    vec4 transmittance = vec4(1.0);
    for (int i = 0; i < STEPS; i++) {
        vec3 shares = (float(i) + vec3(0.0, 0.5, 1.0)) / float(STEPS);
        float at_m = end_m * air_step_place(shares.y, descends);
        float step_m = end_m * (air_step_place(shares.z, descends) - air_step_place(shares.x, descends));
        Parcel parcel = air_parcel(depths, ray_point(ray, at_m).z);
        vec4 source_per_m = night_glow_scattered_per_m(parcel);
        for (int n = 0; n < u_air_light_count; n++) {
            vec4 light = u_air_lights[n];
            vec2 phases = air_phases(dot(ray.direction, light.xyz), 0.0);
            Scattered scattered = air_scattered(depths, parcel, planet_normal(ray, at_m), ray.direction, light.xyz, phases);
            source_per_m += light.w * (scattered.beam_per_m + scattered.diffuse_per_m);
        }
        radiance += cross_air(parcel, step_m, transmittance) * source_per_m;
    }
    radiance += descends ? vec4(0.0) : transmittance * night_glow(ray.direction.z);
    imageStore(u_ambient_image, ivec3(gl_GlobalInvocationID), vec4(max(u_rec709_from_samples * radiance, 0.0), 1.0));
}
