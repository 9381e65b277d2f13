// Sends one wide ray through each corner of a block of pixels, to find the stretches where the march can meet no cloud.
#include "view/camera.glsl"
#include "march/clearings.glsl"
#include "march/span.glsl"

uniform sampler2D u_hidden;  // see hidden.frag

out vec4 found_m[CLEARING_TEXTURES];

// A medium's distances to cloud are cautious, and cloud that comes between four scouts mostly touches one. So only a
// share of the ray's radius counts as near: more of it once that radius, in the medium's details, could hold a scrap.
const vec2 NEAR_RADII = vec2(0.14, 0.6), SCRAP_DETAILS = vec2(8.0, 32.0);
const float NEAR_DETAILS = 0.02;
const float STEP_MARGINS = 0.8;
const float SCOUT_STEPS_TO_WIDEN = 200.0;
const float DEPTH_COUNTED = 0.2;  // where a scout's cloud is opaque, a pixel beside it may still see through

// In all four blocks round this corner. So a block is marched as far as its neighbours need, whose filters read it.
float hidden_beyond_m() {
    float hidden_m = 0.0;
    for (int i = 0; i < 4; i++) hidden_m = max(hidden_m, texelFetch(u_hidden, max(ivec2(gl_FragCoord.xy) - ivec2(i & 1, i >> 1), 0), 0).r);
    return hidden_m;
}

void main() {
    Ray ray = in_moving_layer(view_ray(floor(gl_FragCoord.xy) * float(SCOUT_BLOCK)), u_shutter_offset_s);
    float pixel_angle = HOIST(u_pixel_angle_rad);
    float widening = 0.7 * float(SCOUT_BLOCK) * pixel_angle;  // as far as any pixel is from its nearest corner
    Span span = layer_span(ray, NO_HIT_M, 0.0);
    float nearby_m = max(abs(u_medium_altitudes_m.x - ray.origin_m.z), abs(u_medium_altitudes_m.y - ray.origin_m.z));
    span = layer_span(ray, hidden_beyond_m(), widening * clamp(span.end_m, nearby_m, u_fade_m.y + nearby_m));
    float shortest_m = HOIST(u_medium_detail_m);

    Clearings clearings = no_clearings();
    float clear_from_m = 0.0;
    float at_m = span.start_m;
    float depth = 0.0;
    float steps = 0.0;
    bool is_open = at_m < span.end_m;
    do {
        float radius_m = at_m * widening, margin_m = radius_m + 0.5 * shortest_m;
        vec2 cloud = medium_sample(ray_point(ray, at_m), at_m * pixel_angle);
        float step_m = max(cloud.y - 0.3 * margin_m, STEP_MARGINS * margin_m) + margin_m * square(steps / SCOUT_STEPS_TO_WIDEN);
        step_m *= 1.0 + 0.5 * depth;
        float near_m = radius_m * mix(NEAR_RADII.x, NEAR_RADII.y, ramp(SCRAP_DETAILS.x, SCRAP_DETAILS.y, radius_m / shortest_m));
        bool is_near = is_open && (cloud.y < near_m + NEAR_DETAILS * shortest_m || cloud.x > 0.0);
        add_clearing(clearings, vec2(clear_from_m, is_near ? at_m - margin_m : 0.0));
        clear_from_m = is_near ? at_m + step_m : clear_from_m;
        depth += cloud.x * step_m * DEPTH_COUNTED;
        at_m = past_gap_m(span, at_m + step_m);
        steps += 1.0;
        is_open = at_m < span.end_m;
    } while (is_open && depth < OPAQUE_DEPTH && steps < float(SCOUT_STEPS));
    // A scout that stopped early knows nothing of what lies beyond.
    add_clearing(clearings, vec2(clear_from_m, is_open ? at_m : NO_HIT_M));
    for (int pair = 0; pair < CLEARING_TEXTURES; pair++) found_m[pair] = clearing_pair_m(clearings, pair);
}
