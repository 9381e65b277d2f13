// The part of a ray that can hold a layer's cloud.
#include "media/medium.glsl"

uniform vec2 u_fade_m;  // the layer thins out between these distances

// Less than 2% of the light comes from beyond this depth; a march at reduced size leaves out 6%.
const float OPAQUE_DEPTH = MARCH_STRIDE > 1 ? 2.8 : 4.0;
const float STEPS_TO_WIDEN = 80.0;  // steps lengthen with their count, so that every ray arrives within MARCH_STEPS

struct Span {
    float start_m;
    float end_m;
    vec2 gap_m;  // a stretch between them that is known to be clear
};

// Within the layer's bounds, grown by `margin_m`. Seen from above, a ray may leave and come back on the far side.
Span layer_span(Ray ray, float farthest_m, float margin_m) {
    vec2 below_top_m = span_below(ray, u_medium_altitudes_m.y + margin_m);
    vec2 below_base_m = span_below(ray, u_medium_altitudes_m.x - margin_m);
    vec2 in_box_m = span_within(ray, u_medium_box_m.xy - margin_m, u_medium_box_m.zw + margin_m);
    float start_m = max(max(below_top_m.x, in_box_m.x), 0.0);
    float end_m = min(min(below_top_m.y, in_box_m.y), min(farthest_m, u_fade_m.y));
    start_m = start_m >= below_base_m.x && start_m < below_base_m.y ? below_base_m.y : start_m;
    end_m = end_m > below_base_m.x && end_m <= below_base_m.y ? below_base_m.x : end_m;
    bool has_gap = below_base_m.x > start_m && below_base_m.y < end_m && below_base_m.x < below_base_m.y;
    return Span(start_m, end_m, has_gap ? below_base_m : vec2(NO_HIT_M));
}

float past_gap_m(Span span, float at_m) { return at_m > span.gap_m.x ? max(at_m, span.gap_m.y) : at_m; }

// The layer is made once a frame; while the shutter is open, the ray moves against the wind instead.
Ray in_moving_layer(Ray ray, float offset_s) {
    return Ray(ray.origin_m - vec3(u_medium_velocity_m_per_s * offset_s, 0.0), ray.direction);
}
