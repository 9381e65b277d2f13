// The clear sky's radiance by azimuth, the signed root of the elevation's sine, and altitude.
#include "air/lights.glsl"
#include "air/table_places.glsl"

layout(local_size_x = 8, local_size_y = 4) in;
layout(rgba32f) writeonly uniform image3D u_ambient_image;

const int STEPS = 24;

void main() {
    vec3 cell = vec3(gl_GlobalInvocationID);
    float root = 2.0 * cell.y / (AMBIENT_SIZE.y - 1.0) - 1.0;
    vec2 level = unit_azimuth((cell.x + 0.5) / AMBIENT_SIZE.x) * sqrt(max(1.0 - square(root * root), 0.0));
    float altitude_m = max(unit_altitude_m(cell.z / (AMBIENT_SIZE.z - 1.0)), 1.0);
    Ray ray = Ray(vec3(0.0, 0.0, altitude_m), vec3(level, root * abs(root)));
    bool descends = distance_down_to(ray, 0.0) < NO_HIT_M;
    Lighting lighting = air_lighting(ray.direction, 0.0);
    float end_m = air_end_m(ray);

    vec4 radiance = vec4(0.0);
    vec4 transmittance = vec4(1.0);
    for (int i = 0; i < STEPS; i++) {
        vec3 shares = (float(i) + vec3(0.0, 0.5, 1.0)) / float(STEPS);
        float at_m = end_m * air_step_place(shares.y, descends);
        float step_m = end_m * (air_step_place(shares.z, descends) - air_step_place(shares.x, descends));
        Parcel parcel = air_parcel(lighting.depths, ray_point(ray, at_m).z);
        radiance += cross_air(parcel, step_m, transmittance) * air_source_per_m(lighting, parcel, ray, at_m, 1.0, 1.0);
    }
    radiance += descends ? vec4(0.0) : transmittance * night_glow(ray.direction.z);
    imageStore(u_ambient_image, ivec3(gl_GlobalInvocationID), vec4(max(u_rec709_from_samples * radiance, 0.0), 1.0));
}
