// Cumulus: large and small clouds from two readings of simulated tiles.
#include "media/shelves.glsl"

const float MEDIUM_SMALL_VIGOUR = 0.85;  // dry air reaches the heart of a small cloud
const float MEDIUM_LOWEST_TOPS = 0.5;  // of the layer's, in regions where the air is most stable

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec2 slow = plan.xy * medium_shelves.x;  // the warp doubles as slow noise
    float tops = mix(MEDIUM_LOWEST_TOPS, 1.0, ease(-1.6, 0.6, slow.x + slow.y));
    vec4 large = medium_heap(medium_first, upright_m.xy + plan.xy, upright_m.z / tops, plan.z);
    large.x *= 0.5 + 0.5 * tops;
    vec4 small = medium_heap(medium_second, upright_m.xy + 0.8 * plan.yx, upright_m.z, plan.w);
    small.w *= MEDIUM_SMALL_VIGOUR;
    medium_Form form = medium_joined(large, small, upright_m.z, dot(plan.xy, medium_eddies.xx));
    return medium_with_shelves(form, slow, plan.z / (3.0 * medium_first.scale.x));
}
