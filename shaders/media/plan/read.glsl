// Reads a layer's plan: what changes from region to region. See plan/bake.comp.
#include "common/cascades.glsl"
#include "common/filter.glsl"

uniform sampler2D u_medium_plan;
uniform Cascades u_medium_cascades;
uniform vec2 u_medium_lean;  // metres sideways for each metre above the base
uniform vec2 u_medium_layer_m;  // its base and thickness

Cascades medium_cascades = Cascades(
    HOIST(u_medium_cascades.camera_cells), HOIST(u_medium_cascades.corner_cells),
    HOIST(u_medium_cascades.inverse_reach_per_m), HOIST(u_medium_cascades.cell_m), HOIST(u_medium_cascades.levels));
vec2 medium_per_plan_texel = 1.0 / (float(MEDIUM_PLAN_CELLS) * vec2(1.0, medium_cascades.levels));
vec2 medium_lean = HOIST(u_medium_lean);
float medium_base_m = HOIST(u_medium_layer_m.x);
float medium_thickness_m = HOIST(u_medium_layer_m.y);
float medium_extinction_per_m = HOIST(u_medium_max_extinction_per_m);

// The position with the lean taken out, and its height above the base.
vec3 medium_upright_m(vec3 position_m) {
    float height_m = position_m.z - medium_base_m;
    return vec3(position_m.xy - medium_lean * height_m, height_m);
}

vec4 medium_plan(vec2 place_m) {
    int level = cascade_level(medium_cascades, cascade_extent(medium_cascades, place_m));
    vec2 texel = cascade_cell(medium_cascades, level, place_m) + vec2(0.0, level * MEDIUM_PLAN_CELLS);
    return fine_fetch(u_medium_plan, texel * medium_per_plan_texel);
}
