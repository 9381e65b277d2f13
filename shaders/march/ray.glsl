// Marches one ray through a layer. The loop reads density alone; see shares.glsl.
#include "view/layer.glsl"
#include "view/random.glsl"
#include "view/relay.glsl"
#include "view/spread.glsl"
#include "march/scouted.glsl"
#include "march/span.glsl"
#include "march/shares.glsl"
#include SOURCE_SHADER

uniform float u_share_shift;  // differs between layers, so that their points are independent
uniform vec2 u_relay;  // `Relay` in passes/light/layer.py

const float STEP_DEPTH = 0.45;  // the most optical depth in one step at a near cloud's face
// A long leap counts as part of a step, or a ray would arrive at a far cloud with steps too wide for it.
const float LONG_LEAP_STEPS = 2.0, LONG_LEAP_COUNT = 0.25;

struct Marched {
    float depth;  // optical, with the scaled extinction
    float transmittance;
    Shares shares;
    vec4 sizes;  // how much of the opacity each point stands for
    vec4 relayed;  // the share of that which it has from the points behind it
};

// The finest step, and how many times as long the longest in clear air is.
struct Stride {
    float finest_m;
    float most;
};

// A step that is opaque several times over either hits a scrap or misses it, and on average lets too much light through.
Stride stride_of(float shortest_m, float longest_m) {
    float finest_m = min(shortest_m, longest_m);
    return MARCH_STRIDE > 1 ? Stride(1.25 * finest_m, 8.0) : Stride(finest_m, clamp(6.0 * longest_m / finest_m, 4.0, 8.0));
}

// The step in clear air: the finest, doubled until it spans about a pixel.
float clear_step_m(Stride stride, float footprint_m) {
    return stride.finest_m * intBitsToFloat(floatBitsToInt(clamp(2.0 * footprint_m / stride.finest_m, 1.0, stride.most)) & 0x7f800000);
}

// Leaps land on whole steps from the camera, so that the noise holds still while the clouds barely move.
float landing_m(float distance_m, float step_m) { return floor(distance_m / step_m) * step_m; }

// The last of the light fades out before the march stops, so that the stop draws no contour.
float remaining_share(Marched marched) { return ease(OPAQUE_DEPTH, 0.75 * OPAQUE_DEPTH, marched.depth); }

// See view/relay.glsl.
void relay(inout Marched marched, float turning) {
    vec4 distances_m = marched.shares.distances_m, kept = marched.sizes;
    vec3 depths = -log(max(1.0 - running_parts(kept) * (1.0 - marched.transmittance), exp(-OPAQUE_DEPTH)));
    depths -= vec3(0.0, depths.xy);
    vec3 gained = vec3(0.0);
    for (int behind = 1; behind < 4; behind++) {
        vec3 far_depths = max(depths, 0.0) * fanned(distances_m[behind] - distances_m.xyz, u_relay.y);
        far_depths *= step(SHARE_NUMBERS.yzw, vec3(behind));
        float far_depth = dot(far_depths, vec3(1.0)), lost = kept[behind] * (1.0 - exp(-turning * far_depth));
        kept[behind] -= lost;
        gained += far_depths * (lost / (far_depth + 1e-12));
    }
    marched.sizes = kept + vec4(gained, 0.0);
    marched.relayed = vec4(gained, 0.0) / (marched.sizes + 1e-12);
}

// What the scouts left of the clear air is crossed by the distance that each sample reports. A separate cheaper loop
// for that costs more than it saves: neighbouring rays wait for each other in both.
Marched march(Ray ray, vec4 random) {
    float scaled = HOIST(cloud_scaled_fraction());
    float pixel_angle = HOIST(u_pixel_angle_rad);
    float shortest_m = HOIST(u_medium_detail_m);
    float longest_m = STEP_DEPTH / max(scaled * u_medium_max_extinction_per_m, 1e-9);
    Stride stride = stride_of(shortest_m, longest_m);
    Span span = layer_span(ray, surface_distance_m(), 0.0);
    Clearings clearings = scouted_clearings();
    float first_m = min(past_clearing_m(clearings, span.start_m), 1e6);
    span.start_m = min(max(span.start_m, landing_m(first_m, clear_step_m(stride, first_m * pixel_angle))), 1e6);
    vec2 fade = vec2(u_fade_m.y, 1.0) / (u_fade_m.y - u_fade_m.x);

    float share_random = fract(random.y + u_share_shift);
    Marched marched = Marched(0.0, 1.0, no_shares(span.start_m, vec2(share_random, random.z)), vec4(0.0), vec4(0.0));
    float at_m = span.start_m;
    float steps = 0.0;
    float was_in_cloud = 0.0;
    do {
        float footprint_m = at_m * pixel_angle;
        // Deep in the cloud little is seen, so steps may be long.
        float step_m = mix(stride.finest_m, longest_m, saturate(0.7 * marched.depth));
        step_m = min(step_m * (1.0 + 0.6 * marched.depth), shortest_m * (4.0 + 8.0 * marched.depth));
        float clear_m = clear_step_m(stride, footprint_m);
        step_m = max(step_m, clear_m);
        step_m = clamp(span.end_m - at_m, 0.0, step_m * (1.0 + square(square(steps / STEPS_TO_WIDEN))));
        float sample_m = at_m + random.x * step_m;
        vec2 cloud = medium_sample(ray_point(ray, sample_m), footprint_m);
        float extinction = cloud.x * scaled * saturate(fade.x - fade.y * sample_m);

        // A step that enters cloud knows from the sample's depth about where the surface was.
        float from_m = was_in_cloud == 0.0 && cloud.y < 0.0 ? max(at_m, sample_m + 1.5 * cloud.y) : at_m;
        add_step(marched.shares, from_m, step_m, marched.depth, extinction, share_random);
        marched.depth += extinction * step_m;

        was_in_cloud = extinction;
        float ahead_m = past_gap_m(span, past_clearing_m(clearings, max(at_m + step_m, sample_m + cloud.y)));
        at_m = max(at_m + step_m, landing_m(ahead_m, clear_m));
        steps += cloud.y > LONG_LEAP_STEPS * clear_m ? LONG_LEAP_COUNT : 1.0;
    } while (at_m < span.end_m && marched.depth < OPAQUE_DEPTH && steps < float(MARCH_STEPS));

    close_shares(marched.shares);
    marched.transmittance = exp(-marched.depth) * remaining_share(marched);
    marched.sizes = share_sizes(marched.shares, 1.0 - marched.transmittance);
    relay(marched, relay_strength(ray.direction) * u_relay.x);
    return marched;
}

// As haze would weigh the points.
float mean_distance_m(Marched marched) {
    float opacity = 1.0 - marched.transmittance;
    float nearness_per_m = dot(marched.sizes, 1.0 / (marched.shares.distances_m + HAZE_SCALE_M));
    return opacity > 1e-6 ? max(opacity / nearness_per_m - HAZE_SCALE_M, 0.0) : NO_HIT_M;
}

// Gives the nearest of the noted points, and moves the others up.
Point take_point(inout Marched marched, Ray ray, inout vec4 random) {
    Shares shares = marched.shares;
    float distance_m = shares.distances_m.x;
    vec3 unscaled = vec3(shares.depths.x, min(marched.depth, OPAQUE_DEPTH), shares.extinctions_per_m.x) / cloud_scaled_fraction();
    marched.shares.distances_m = shares.distances_m.yzwx;
    marched.shares.depths = shares.depths.yzwx;
    marched.shares.extinctions_per_m = shares.extinctions_per_m.yzwx;
    float relayed = marched.relayed.x;
    marched.relayed = marched.relayed.yzwx;
    random.w = fract(random.w + 0.618);
    return Point(
        ray_point(ray, distance_m), ray.direction, unscaled.x, unscaled.y, unscaled.z, relayed,
        distance_m * u_pixel_angle_rad, random.w);
}
