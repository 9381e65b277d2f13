// For each block of texels, how far all its rays go before any comes near the ground; NO_HIT_M if none does.
#include "view/camera.glsl"
#include "ground/trees.glsl"

out float start_m;  // from the camera, by way of the water for mirrored rays

const int STEPS = 400;

void main() {
    Ray ray = view_ray(gl_FragCoord.xy * float(SURVEY_BLOCK) - u_jitter);
    float spread = u_pixel_angle_rad * (0.71 * float(SURVEY_BLOCK) + 0.2);
#if HAS_TERRAIN
    float before_m = distance(ray.origin_m, u_camera_m);
    ray.origin_m.xy += u_land_camera_m;
    Ray lowest = Ray(ray.origin_m - vec3(0.0, 0.0, spread * before_m), ray.direction - vec3(0.0, 0.0, spread));
    vec2 span_m = span_below(lowest, max(u_land_top_m, u_water_level_m));
    float distance_m = max(span_m.x, 0.0);
    float water_m = u_mirrored ? -1e5 : u_water_level_m;
    float step_m = 0.0;
    for (int i = 0; i < STEPS; i++) {
        vec3 point_m = ray_point(ray, distance_m);
        Site site = site_at(point_m.xy);
        float radius_m = spread * (distance_m + before_m);
        float canopy_m = TALLEST_TREE_M * saturate((radius_m + 60.0 - barren_m(site)) / 40.0);
        float gap_m = point_m.z - max(ground_altitude_m(site, point_m.xy) + canopy_m, water_m)
            - radius_m * (1.0 + 0.7 * u_land_slope);
        // A step that went too far, over land steeper than was reckoned with, is taken back.
        step_m = gap_m < 0.0 ? -step_m : headroom_m(gap_m) / (closing_rate(site, ray.direction) + spread);
        distance_m += step_m;
        if (gap_m < 0.3 * radius_m || distance_m > span_m.y) break;
    }
    start_m = distance_m > span_m.y ? NO_HIT_M : (distance_m + before_m) * (1.0 - 2.0 * spread);
#else
    ray.direction.z -= 1.5 * spread;
    start_m = u_mirrored ? NO_HIT_M : distance_down_to(ray, 0.0);
#endif
}
