// Marches one volumetric layer. The loop reads density alone, and notes one point in each equal share of the opacity;
// light, which costs far more, is worked out at those few points afterwards.
#include "view/layer.glsl"
#include "view/random.glsl"
#include "march/scouted.glsl"
#include "march/span.glsl"
#include "light/source.glsl"

const float SHARES = 4.0;
const float STEP_DEPTH = 0.45;  // the most optical depth in one step at a near cloud's face
const float HAZE_SCALE_M = 20000.0;  // distances are averaged as haze would weigh them, saturating beyond this

struct Marched {
    float depth;  // optical, with the scaled extinction
    vec4 distances_m;  // of the point noted in each share
};

// The step in clear air: the finest, doubled until it spans about a pixel.
float clear_step_m(float finest_m, float footprint_m) {
    return finest_m * intBitsToFloat(floatBitsToInt(clamp(1.5 * footprint_m / finest_m, 1.0, 8.0)) & 0x7f800000);
}

// Leaps land on whole steps from the camera, so that the noise holds still while the clouds barely move.
float landing_m(float distance_m, float step_m) { return floor(distance_m / step_m) * step_m; }

// The layer's span, narrowed to what the scouts found.
Span scouted_span(Ray ray, float finest_m) {
    Span span = layer_span(ray, surface_distance_m(), 0.0);
    vec4 found_m = scouted_m();
    span.end_m = min(span.end_m, found_m.y);
    span.gap_m = span.gap_m.x < NO_HIT_M ? span.gap_m : found_m.zw;
    float first_m = landing_m(found_m.x, clear_step_m(finest_m, found_m.x * u_pixel_angle_rad));
    span.start_m = min(max(span.start_m, first_m), 1e6);
    return span;
}

// Clear air is crossed by the distance that each sample reports. After the scouts, a separate cheaper loop for that
// costs more than it saves: neighbouring rays wait for each other in both.
Marched march(Ray ray, float offset, vec4 noted_depths) {
    float scaled = HOIST(cloud_scaled_fraction());
    float pixel_angle = HOIST(u_pixel_angle_rad);
    float shortest_m = HOIST(u_medium_detail_m);
    float longest_m = STEP_DEPTH / max(scaled * u_medium_max_extinction_per_m, 1e-9);
    float finest_m = min(shortest_m, longest_m) * (MARCH_STRIDE > 1 ? 1.25 : 1.0);
    Span span = scouted_span(ray, finest_m);
    vec2 fade = vec2(u_fade_m.y, 1.0) / (u_fade_m.y - u_fade_m.x);

    Marched marched = Marched(0.0, vec4(span.start_m));
    float at_m = span.start_m;
    float steps = 0.0;
    float was_in_cloud = 0.0;
    do {
        float footprint_m = at_m * pixel_angle;
        // Deep in the cloud little is seen, so steps may be long.
        float step_m = mix(finest_m, longest_m, saturate(0.7 * marched.depth));
        step_m = min(step_m * (1.0 + 0.6 * marched.depth), shortest_m * (4.0 + 8.0 * marched.depth));
        float clear_m = clear_step_m(finest_m, footprint_m);
        step_m = max(step_m, clear_m);
        step_m = clamp(span.end_m - at_m, 0.0, step_m * (1.0 + square(square(steps / STEPS_TO_WIDEN))));
        float sample_m = at_m + offset * step_m;
        vec2 cloud = medium_sample(ray_point(ray, sample_m), footprint_m);
        float extinction = cloud.x * scaled * saturate(fade.x - fade.y * sample_m);

        // A step that enters cloud knows from the sample's depth about where the surface was.
        float from_m = was_in_cloud == 0.0 && cloud.y < 0.0 ? max(at_m, sample_m + 1.5 * cloud.y) : at_m;
        vec4 ahead = noted_depths - marched.depth;
        vec4 reached_m = from_m + ahead / max(extinction, 1e-12);
        reached_m = mix(reached_m, vec4(sample_m), greaterThan(reached_m, vec4(from_m + step_m)));
        marched.distances_m = mix(marched.distances_m, reached_m, greaterThanEqual(ahead, vec4(extinction > 0.0 ? 0.0 : NO_HIT_M)));
        marched.depth += extinction * step_m;

        was_in_cloud = extinction;
        at_m = max(at_m + step_m, landing_m(past_gap_m(span, sample_m + max(cloud.y, 0.0)), clear_m));
        steps += 1.0;
    } while (at_m < span.end_m && marched.depth < OPAQUE_DEPTH && steps < float(MARCH_STEPS));
    return marched;
}

void main() {
    Ray ray = in_moving_layer(view_ray(gl_FragCoord.xy), u_shutter_offset_s);
    vec4 random = sample_random(gl_FragCoord.xy);

    vec4 share_starts = vec4(0.0, 1.0, 2.0, 3.0) / SHARES;
    vec4 noted_depths = -log(max(1.0 - share_starts - random.y / SHARES, 1e-3));
    Marched marched = march(ray, random.x, noted_depths);
#if IS_SLAB || IS_GRID
    // A point that the ray never reached is lit at the cloud's far side, which biases thin cloud. Slabs and grids are
    // cheap to read, so they are marched again, with the last share's point within the opacity that there is.
    vec4 shares = clamp(1.0 - exp(-marched.depth) - share_starts, 0.0, 1.0 / SHARES);
    noted_depths = -log(max(1.0 - share_starts - random.y * shares, 1e-3));
    if (marched.depth > 0.0 && marched.depth < OPAQUE_DEPTH) marched = march(ray, random.x, noted_depths);
#endif

    // The last of the light fades out before the march stops, so that the stop draws no contour.
    float remaining = ease(OPAQUE_DEPTH, 0.75 * OPAQUE_DEPTH, marched.depth);
    float transmittance = exp(-marched.depth) * remaining;
    float opacity = 1.0 - transmittance;

    vec3 radiance = vec3(0.0);
    float nearness_per_m = 0.0;
    float unshaded = opacity;
    do {
        float share = min(unshaded, 1.0 / SHARES);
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
