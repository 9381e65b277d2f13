// Cumulus: large and small clouds from two readings of simulated tiles.
#include "media/heaped.glsl"

uniform vec4 u_medium_veils;  // 1 / the warp's deviation; how much of the sky they leave free; their height; half thickness
vec4 medium_veils = HOIST(u_medium_veils);

const float MEDIUM_LOWEST_TOPS = 0.6;  // of the layer's, in regions where the air is most stable
const float MEDIUM_VEIL_SMOOTHNESS = 0.48;  // as ice has it, just short of fibres

// Where towers have met a stable level and died, they leave thin, smooth shelves.
medium_Form medium_with_veils(medium_Form form, vec2 slow, float growth_cells) {
    float reach = min(slow.x * slow.y - medium_veils.y, 1.0 + growth_cells / 5.0);
    float level_m = medium_veils.z * (1.0 + 0.1 * (slow.x - slow.y));
    float depth_m = medium_veils.w * (min(4.0 * reach, 1.0)) - abs(form.height_m - level_m);
    float share = ease(-2.0, 1.0, (depth_m - form.depth_m) / form.relief_m);
    form.depth_m = max(form.depth_m, depth_m);
    form.vigour *= 1.0 - share;
    form.velocity_m_per_s *= 1.0 - share;
    form.relief_m *= 1.0 - 0.5 * share;
    form.ice = MEDIUM_VEIL_SMOOTHNESS * share;
    return form;
}

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec2 slow = plan.xy * medium_veils.x;  // the warp doubles as slow noise
    float tops = mix(MEDIUM_LOWEST_TOPS, 1.0, ease(-1.6, 0.6, slow.x + slow.y));
    vec4 large = medium_heap(medium_first, upright_m.xy + plan.xy, upright_m.z / tops, plan.z);
    large.x *= 0.5 + 0.5 * tops;
    vec4 small = medium_heap(medium_second, upright_m.xy + 0.8 * plan.yx, upright_m.z, plan.w);
    return medium_with_veils(medium_joined(large, small, upright_m.z, dot(plan.xy, medium_eddies.xx)), slow, plan.z / medium_first.scale.x);
}
