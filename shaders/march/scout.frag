// Sends one wide ray through each corner of a block of pixels, to find the stretch where the march can meet cloud.
#include "view/camera.glsl"
#include "march/span.glsl"

out vec4 found_m;  // the first and last distance near cloud, and the longest clear stretch between them

void main() {
    Ray ray = in_moving_layer(view_ray(floor(gl_FragCoord.xy) * float(SCOUT_BLOCK)), u_shutter_offset_s);
    float pixel_angle = HOIST(u_pixel_angle_rad);
    float widening = 0.7 * float(SCOUT_BLOCK) * pixel_angle;  // as far as any pixel is from its nearest corner
    Span span = layer_span(ray, NO_HIT_M, 0.0);
    float nearby_m = max(abs(u_medium_altitudes_m.x - ray.origin_m.z), abs(u_medium_altitudes_m.y - ray.origin_m.z));
    span = layer_span(ray, NO_HIT_M, widening * clamp(span.end_m, nearby_m, u_fade_m.y + nearby_m));
    float shortest_m = HOIST(u_medium_detail_m);

    found_m = vec4(NO_HIT_M, 0.0, 0.0, 0.0);
    float at_m = span.start_m;
    float depth = 0.0;
    float steps = 0.0;
    bool is_open = at_m < span.end_m;
    do {
        float margin_m = at_m * widening + 0.5 * shortest_m;
        vec2 cloud = medium_sample(ray_point(ray, at_m), at_m * pixel_angle);
        float step_m = max(cloud.y - 0.3 * margin_m, 1.2 * margin_m) + margin_m * square(steps / STEPS_TO_WIDEN);
        step_m *= 1.0 + 0.5 * depth;
        if (is_open && cloud.y < margin_m) {
            float from_m = at_m - 1.5 * margin_m;
            bool is_longest = found_m.x < NO_HIT_M && from_m - found_m.y > found_m.w - found_m.z;
            found_m = vec4(min(found_m.x, from_m), at_m + step_m, is_longest ? vec2(found_m.y, from_m) : found_m.zw);
        }
        depth += cloud.x * step_m * 0.2;
        at_m = past_gap_m(span, at_m + step_m);
        steps += 1.0;
        is_open = at_m < span.end_m;
    } while (is_open && depth < OPAQUE_DEPTH && steps < float(SCOUT_STEPS));
    // A scout that stopped early knows nothing of what lies beyond.
    found_m.x = is_open ? min(found_m.x, at_m) : found_m.x;
    found_m.y = is_open ? NO_HIT_M : found_m.y;
    found_m.zw = found_m.w > found_m.z ? found_m.zw : vec2(0.0, found_m.x);
}
