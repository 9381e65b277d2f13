// Follows each ray to the land, and notes what it meets. Nothing here depends on the light.
#include "view/camera.glsl"
#include "ground/cover.glsl"

uniform sampler2D u_starts;  // from approach.frag

out uvec4 packed_spot;

const int STEPS = 500;
const float SHORTEST_STEP_PIXELS = 2.0;
const float SEEN_THROUGH_M = 12.0;  // leaves this near are left out, so that a camera in a wood sees something

float pixel_rad = HOIST(u_pixel_angle_rad);

struct Probe {
    float gap_m;
    float step_m;
};

Probe probe(Ray ray, float distance_m, float before_m) {
    vec3 point_m = ray_point(ray, distance_m);
    Site site = site_at(point_m.xy);
    float above_m = point_m.z - ground_altitude_m(site, point_m.xy);
    Tree tree = tree_at(site, point_m, above_m, pixel_rad * (distance_m + before_m));
    float rate = closing_rate(site, ray.direction);
    float leaves_m = max(tree.gap_m, SEEN_THROUGH_M - distance_m - before_m);
    float to_woods_m = max((above_m - TALLEST_TREE_M) / rate, tree.woods_m - HEDGE_REACH_M - CROWN_RADIUS_M);
    float to_leaves_m = max(to_woods_m, min(leaves_m + 0.2, 8.0));
    return Probe(min(above_m, leaves_m), min(headroom_m(above_m) / rate, to_leaves_m));
}

// The distance to the first land before `end_m`, or NO_HIT_M.
float trace(Ray ray, float start_m, float end_m, float before_m) {
    vec2 outside = vec2(start_m, 1e-3);  // distance and gap
    vec2 inside = vec2(start_m, 1.0);
    float next_m = start_m;
    for (int i = 0; i < STEPS; i++) {
        Probe found = probe(ray, next_m, before_m);
        inside = vec2(next_m, found.gap_m);
        if (found.gap_m < 0.0 || next_m >= end_m) break;
        outside = inside;
        // Steps lengthen on a ray that has taken many, so that it always ends.
        float haste = SHORTEST_STEP_PIXELS * pixel_rad + 1e-9 * float(i * i * i);
        next_m = min(next_m + max(found.step_m, haste * (next_m + before_m) + 0.01), end_m);
    }
    bool hits = inside.y < 0.0;
    for (int i = 0; i < 3; i++) {
        float middle_m = mix(outside.x, inside.x, clamp(outside.y / max(outside.y - inside.y, 1e-6), 0.2, 0.8));
        vec2 middle = vec2(middle_m, probe(ray, middle_m, before_m).gap_m);
        inside = middle.y < 0.0 ? middle : inside;
        outside = middle.y < 0.0 ? outside : middle;
    }
    return hits ? mix(outside.x, inside.x, saturate(outside.y / max(outside.y - inside.y, 1e-6))) : NO_HIT_M;
}

void main() {
    vec2 texel = gl_FragCoord.xy - vec2(0.0, u_survey_shift);
    Ray ray = view_ray(texel);
    float before_m = distance(ray.origin_m, u_camera_m);
    ray.origin_m.xy += u_land_camera_m;
    float start_m = texelFetch(u_starts, ivec2(texel) / SURVEY_BLOCK, 0).r;
    float water_m = HAS_WATER == 1 && !u_mirrored ? distance_down_to(ray, u_water_level_m) : NO_HIT_M;
    float end_m = start_m < NO_HIT_M ? clamp(span_below(ray, u_land_top_m).y, 0.0, min(water_m, 2e6)) : 0.0;
    float land_m = trace(ray, clamp(start_m - before_m, 0.0, end_m), end_m, before_m);

    float distance_m = min(land_m, water_m);
    float reached_m = distance_m < NO_HIT_M ? distance_m : 0.0;
    vec3 point_m = ray_point(ray, reached_m);
    Spot spot = cover(point_m, ray.direction, pixel_rad * (reached_m + before_m));
    spot.distance_m = distance_m;
    spot.depth_m = water_m < land_m ? max(spot.depth_m, 0.01) : 0.0;
    packed_spot = pack_spot(spot);
}
