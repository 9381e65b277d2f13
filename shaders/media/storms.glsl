// Cumulonimbus: a simulated storm, and a tile of lesser clouds.
#include "media/heaped.glsl"
#include "media/tiles/storm.glsl"

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec4 storm = medium_storm(plan, upright_m.z);
    vec4 lesser = medium_heap(medium_second, upright_m.xy, upright_m.z, plan.w);
    medium_Form form = medium_joined(storm, lesser, upright_m.z, 3.0 * plan.w * medium_eddies.x);
    // The top freezes, and turns to fibres as it stops rising.
    form.ice = ease(0.45, 0.75, upright_m.z / medium_thickness_m) * ease(1.1, 0.45, form.vigour);
    vec2 outward = medium_on_storm(plan) - STORM_TOWER_ON_TILE;
    float height = upright_m.z / medium_thickness_m;
    form.fibre_place = vec3(1.5 * outward / (length(outward) + 0.08), 1.6 * (height + 0.4 * outward.x)) + medium_noise_offset.w / 64.0;
    return form;
}
