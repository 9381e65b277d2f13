// Cumulus: large and small clouds from two readings of simulated tiles.
#include "media/heaped.glsl"

uniform float u_medium_slow_per_m;  // 1 / the deviation of the plan's warp, which doubles as slow noise
float medium_slow_per_m = HOIST(u_medium_slow_per_m);

const float MEDIUM_SMALL_VIGOUR = 0.85;  // dry air reaches the heart of a small cloud
const float MEDIUM_LOWEST_TOPS = 0.5;  // of the layer's, in regions where the air is most stable
const float MEDIUM_SHELF_LEVEL = 0.08;  // of the layer's thickness
const float MEDIUM_SHELF_CELLS = 3.0;  // half its thickness

// Castellanus rises from a common, smooth base. `room` falls below 0 away from the turrets.
medium_Form medium_on_shelf(medium_Form form, float room) {
    float from_level_m = abs(form.height_m - MEDIUM_SHELF_LEVEL * medium_thickness_m);
    float depth_m = medium_first.scale.x * MEDIUM_SHELF_CELLS * min(room, 1.0) - from_level_m;
    float share = ease(-2.5, 0.5, (depth_m - form.depth_m) / form.relief_m);
    form.depth_m = max(form.depth_m, depth_m);
    form.vigour *= 1.0 - share;
    form.velocity_m_per_s *= 1.0 - share;
    form.relief_m *= 1.0 - 0.5 * share;
    form.ice = 0.28 * share;
    return form;
}

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    float tops = mix(MEDIUM_LOWEST_TOPS, 1.0, ease(-1.6, 0.6, (plan.x + plan.y) * medium_slow_per_m));
    vec4 large = medium_heap(medium_first, upright_m.xy + plan.xy, upright_m.z / tops, plan.z);
    large.x *= 0.5 + 0.5 * tops;
    vec4 small = medium_heap(medium_second, upright_m.xy + 0.8 * plan.yx, upright_m.z, plan.w);
    small.w *= MEDIUM_SMALL_VIGOUR;
    medium_Form form = medium_joined(large, small, upright_m.z, dot(plan.xy, medium_eddies.xx));
#if MEDIUM_HAS_SHELF
    form = medium_on_shelf(form, plan.z / medium_first.scale.x + 1.65);
#endif
    return form;
}
