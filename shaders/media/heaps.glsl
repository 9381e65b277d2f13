// Cumulus: large and small clouds from two readings of simulated tiles.
#include "media/heaped.glsl"

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec4 large = medium_heap(medium_first, upright_m.xy + plan.xy, upright_m.z, plan.z);
    vec4 small = medium_heap(medium_second, upright_m.xy + 0.8 * plan.yx, upright_m.z, plan.w);
    return medium_joined(large, small, upright_m.z, dot(plan.xy, medium_eddies.xx));
}
