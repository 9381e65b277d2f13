// Draws the objects with several rays a pixel, so that one sample gives smooth edges, and lights them once.
#include "view/camera.glsl"
#include "air/key_light.glsl"
#include "ground/shadow.glsl"
#include "light/shade.glsl"
#include "styles/shadow.glsl"

uniform sampler2D u_surface;
uniform vec3 u_object_albedos[OBJECT_COUNT];
uniform vec3 u_ground_albedo;

layout(location = 0) out vec4 object_light;  // radiance, and the share of the pixel that objects cover
layout(location = 1) out vec2 object_extent;  // distance, and the share of the key light that is taken away

const int RAYS = 5;

struct Hit {
    float distance_m;
    int index;
};

Hit nearest_object(Ray ray, float limit_m) {
    Hit hit = Hit(limit_m, -1);
    for (int index = 0; index < OBJECT_COUNT; index++) {
        vec2 span_m = object_span_m(index, ray, 0.0);
        bool is_nearer = span_m.x < span_m.y && span_m.x > 0.0 && span_m.x < hit.distance_m;
        hit = Hit(is_nearer ? span_m.x : hit.distance_m, is_nearer ? index : hit.index);
    }
    return hit;
}

void main() {
    float ground_m = texelFetch(u_surface, ivec2(gl_FragCoord.xy), 0).a;
    // The albedo, summed over the rays, as the key light, the sky and the ground see it.
    vec3 to_key = vec3(0.0);
    vec3 to_sky = vec3(0.0);
    vec3 to_ground = vec3(0.0);
    float hits = 0.0;
    float distance_m = NO_HIT_M;
    vec3 position_m = u_camera_m;
    float best = -2.0;
    for (int i = 0; i < RAYS; i++) {
        Ray ray = view_ray(gl_FragCoord.xy + (vec2(i, 2 * i % RAYS) + 0.5) / float(RAYS) - 0.5);
        Hit hit = nearest_object(ray, ground_m);
        int index = max(hit.index, 0);
        vec3 normal = object_normal(index, ray, hit.distance_m);
        vec3 albedo = hit.index < 0 ? vec3(0.0) : u_object_albedos[index];
        float facing = dot(normal, u_key_direction);
        to_key += albedo * max(facing, 0.0);
        to_sky += albedo * (0.5 + 0.5 * normal.z);
        to_ground += albedo * (0.5 - 0.5 * normal.z);
        hits += float(hit.index >= 0);
        // Shadows are looked up where they matter most, just off the skin.
        bool is_best = hit.index >= 0 && facing > best;
        best = is_best ? facing : best;
        distance_m = is_best ? hit.distance_m : distance_m;
        position_m = is_best ? ray_point(ray, hit.distance_m) + 1e-4 * hit.distance_m * normal : position_m;
    }
    float footprint_m = distance(position_m, u_camera_m) * u_pixel_angle_rad;
    float lit = cloud_shadow(position_m) * terrain_shadow(position_m) * painted_shadow(position_m, footprint_m);
    vec3 key = key_light(position_m);
    vec3 sky = diffuse_irradiance(position_m);
    vec3 bounce = u_ground_albedo * (sky + 0.5 * key * max(u_key_direction.z, 0.0));  // as if half of it were in shade
    vec3 radiance = (to_key * key * lit + to_sky * sky + to_ground * bounce) / (PI * max(hits, 1.0));
    object_light = vec4(radiance, hits / float(RAYS));
    object_extent = vec2(distance_m, 1.0 - lit);
}
