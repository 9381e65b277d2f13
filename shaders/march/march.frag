// Marches one volumetric layer. The loops read density alone, and note one point in each equal share of the opacity;
// light, which costs far more, is worked out at those few points afterwards.
#include "view/layer.glsl"
#include "view/random.glsl"
#include "media/medium.glsl"
#include "light/source.glsl"

uniform float u_step_scale;
uniform vec2 u_fade_m;  // the layer thins out between these distances

const float OPAQUE_DEPTH = 4.0;  // less than 2% of the light comes from beyond
const float STEP_DEPTH = 0.45;  // the most optical depth in one step at a cloud's face
const float STEPS_TO_WIDEN = 80.0;  // steps lengthen with their count, so that every ray arrives within the limit
const float HAZE_SCALE_M = 20000.0;  // distances are averaged as haze would weigh them, saturating beyond this

struct Marched {
    float depth;  // optical, with the scaled extinction
    vec4 distances_m;  // of the point noted in each share
};

// Where the ray is between the layer's base and top. Seen from above, it may leave and come back on the far side.
vec2 layer_span_m(Ray ray, out vec2 gap_m) {
    vec2 below_top_m = span_below(ray, u_medium_altitudes_m.y);
    vec2 in_box_m = span_within(ray, u_medium_box_m.xy, u_medium_box_m.zw);
    vec2 span_m = vec2(max(max(below_top_m.x, in_box_m.x), 0.0), min(below_top_m.y, in_box_m.y));
    span_m.y = min(span_m.y, min(surface_distance_m(), u_fade_m.y));
    gap_m = span_below(ray, u_medium_altitudes_m.x);
    span_m.x = span_m.x >= gap_m.x && span_m.x < gap_m.y ? gap_m.y : span_m.x;
    span_m.y = span_m.y > gap_m.x && span_m.y <= gap_m.y ? gap_m.x : span_m.y;
    gap_m = gap_m.x > span_m.x && gap_m.y < span_m.y ? gap_m : vec2(NO_HIT_M);
    return span_m;
}

// llvmpipe saves time only by leaving a loop, and runs a loop's body to its end, so each loop tests at its foot.
Marched march(Ray ray, float offset, vec4 noted_depths) {
    vec2 gap_m;
    vec2 span_m = layer_span_m(ray, gap_m);
    float scaled = HOIST(cloud_scaled_fraction());
    float pixel_angle = HOIST(u_pixel_angle_rad);
    float shortest_m = u_step_scale * u_medium_detail_m;
    float longest_m = u_step_scale * STEP_DEPTH / max(scaled * u_medium_max_extinction_per_m, 1e-9);
    vec2 fade = vec2(u_fade_m.y, 1.0) / (u_fade_m.y - u_fade_m.x);

    Marched marched = Marched(0.0, vec4(span_m.x));
    float at_m = span_m.x;
    float steps = 0.0;
    do {
        float clearance_m;
        float step_m;
        do {
            clearance_m = medium_clearance_m(ray_point(ray, at_m));
            step_m = max(shortest_m, at_m * pixel_angle);
            at_m += clearance_m > 0.0 ? clearance_m + step_m * square(steps / STEPS_TO_WIDEN) : 0.0;
            at_m = at_m > gap_m.x ? max(at_m, gap_m.y) : at_m;
            steps += 1.0;
        } while (clearance_m > 2.0 * step_m && at_m < span_m.y);

        bool near_cloud;
        do {
            float footprint_m = at_m * pixel_angle;
            step_m = min(max(shortest_m, footprint_m), longest_m);
            // Deep in the cloud little is seen, so steps may be long.
            step_m = mix(step_m, longest_m, saturate(0.7 * marched.depth)) * (1.0 + 0.5 * marched.depth);
            step_m = min(step_m, (8.0 + 8.0 * marched.depth) * max(shortest_m, footprint_m));
            step_m = clamp(span_m.y - at_m, 0.0, step_m * (1.0 + square(square(steps / STEPS_TO_WIDEN))));
            float sample_m = at_m + offset * step_m;
            vec2 cloud = medium_sample(ray_point(ray, sample_m), footprint_m);
            float added = cloud.x * scaled * step_m * saturate(fade.x - fade.y * sample_m);
            bvec4 open = lessThanEqual(vec4(added > 0.0 ? marched.depth : NO_HIT_M), noted_depths);
            marched.distances_m = mix(marched.distances_m, vec4(sample_m), open);
            marched.depth += added;
            at_m = max(at_m + step_m, sample_m + cloud.y);
            steps += 1.0;
            near_cloud = cloud.y < MEDIUM_SKIP_M + step_m;
        } while (near_cloud && at_m < span_m.y && marched.depth < OPAQUE_DEPTH && steps < float(MARCH_STEPS));
    } while (at_m < span_m.y && marched.depth < OPAQUE_DEPTH && steps < float(MARCH_STEPS));
    return marched;
}

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    ray.origin_m.xy -= u_medium_velocity_m_per_s * u_shutter_offset_s;
    vec4 random = sample_random(gl_FragCoord.xy);

    vec4 share_starts = vec4(0.0, 1.0, 2.0, 3.0) / float(SHADED_POINTS);
    vec4 noted_depths = -log(max(1.0 - share_starts - random.y / float(SHADED_POINTS), 1e-3));
    Marched marched = march(ray, random.x, noted_depths);

    // The last of the light fades out before the march stops, so that the stop draws no contour.
    float remaining = ease(OPAQUE_DEPTH, 0.75 * OPAQUE_DEPTH, marched.depth);
    float transmittance = exp(-marched.depth) * remaining;
    float opacity = 1.0 - transmittance;

    vec3 radiance = vec3(0.0);
    float nearness_per_m = 0.0;
    float unshaded = opacity;
    do {
        float share = min(unshaded, 1.0 / float(SHADED_POINTS));
        float distance_m = min(marched.distances_m.x, 1e6);
        float view_depth = min(noted_depths.x, marched.depth) / cloud_scaled_fraction();
        vec3 position_m = ray_point(ray, distance_m);
        vec3 source = cloud_source(position_m, ray.direction, view_depth, distance_m * u_pixel_angle_rad, random.zw);
        radiance += share > 0.0 ? share * source : vec3(0.0);
        nearness_per_m += share / (distance_m + HAZE_SCALE_M);
        unshaded -= share;
        marched.distances_m = marched.distances_m.yzww;
        noted_depths = noted_depths.yzww;
        random.zw = fract(random.zw + vec2(0.5, 0.618));
    } while (unshaded > 1e-6);

    layer_light = vec4(radiance, transmittance);
    float distance_m = opacity > 1e-6 ? max(opacity / nearness_per_m - HAZE_SCALE_M, 0.0) : NO_HIT_M;
    layer_extent = vec2(distance_m, exp(-marched.depth / cloud_scaled_fraction()) * remaining);
}
