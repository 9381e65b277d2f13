// Cumulus: large and small clouds from two readings of simulated tiles.
#include "media/heaped.glsl"

uniform float u_medium_slow_per_m;  // 1 / the deviation of the plan's warp, which doubles as slow noise
float medium_slow_per_m = HOIST(u_medium_slow_per_m);
uniform float u_medium_taper_cells;  // `Build.taper_cells` in passes/media/forms/heaps.py
float medium_taper_cells = HOIST(u_medium_taper_cells);

const float MEDIUM_SWELL_CELLS = 0.1;  // by which vigorous cloud is fuller than dying cloud
const float MEDIUM_SMALL_VIGOUR = 0.6;  // dry air reaches the heart of a small cloud
const float MEDIUM_SMALL_DENSITY = 0.5;
const float MEDIUM_STALE_DENSITY = 0.3;  // of rags, in regions where thermals have died down
const float MEDIUM_LOWEST_TOPS = 0.8;  // of the layer's, in regions where the air is most stable
// For each metre of wear: how far a heap sinks, and how much it thins at first and at last. One that sinks keeps its
// turrets, where a worn one would lose them; and a tower's stalk would wear through before its head.
const vec3 MEDIUM_HEAP_WEARING = vec3(1.3, 0.05, 0.85), MEDIUM_MASS_WEARING = vec3(3.2, 0.0, 0.6);
const float MEDIUM_WORN_CELLS = 24.0;  // of wear, at last
// Wear planes a flank. It is to be ragged and thin by then.
const float MEDIUM_WORN_VIGOUR = 0.1;
const vec2 MEDIUM_WILTING = vec2(0.05, 0.4);  // shares of the last wear
const float MEDIUM_BANK_LEVEL = 0.08;  // of the layer's thickness
const float MEDIUM_BANK_CELLS = 3.0;  // half its thickness

// As medium_read_tile, for clouds that are thickened by `growth_m` at their feet, or sunk and worn away.
vec4 medium_heap(medium_Tile tile, vec2 place_m, float height_m, float growth_m, vec3 wearing) {
    float growth_cells = growth_m / tile.scale.x;
    float worn = saturate(-growth_cells / MEDIUM_WORN_CELLS);
    float height = (height_m - wearing.x * min(growth_m, 0.0)) * tile.scale.y;
    vec4 heap = medium_read_tile(tile, medium_on_tile(tile, place_m), height);
    heap.x += growth_m * (growth_m < 0.0 ? mix(wearing.y, wearing.z, worn) : saturate(1.1 - 1.6 * height));
    heap.x += medium_taper_cells * tile.scale.x * max(0.3 - height, 0.0);
    heap.x -= max(height - 1.0, 0.0) / tile.scale.y * 0.4;
    heap.w = mix(heap.w * mix(1.0, MEDIUM_WORN_VIGOUR, ease(MEDIUM_WILTING.x, MEDIUM_WILTING.y, worn)), max(heap.w, 0.42), saturate(growth_cells / 4.0));
    heap.x += MEDIUM_SWELL_CELLS * tile.scale.x * min(heap.w, 1.2);
    return heap;
}

// Castellanus rises from a common, smooth base. `room` falls below 0 away from the turrets.
medium_Form medium_on_bank(medium_Form form, float room) {
    float from_level_m = abs(form.height_m - MEDIUM_BANK_LEVEL * medium_thickness_m);
    float depth_m = medium_first.scale.x * MEDIUM_BANK_CELLS * min(room, 1.0) - from_level_m;
    float share = ease(-2.5, 0.5, (depth_m - form.depth_m) / form.relief_m);
    form.depth_m = max(form.depth_m, depth_m);
    form.vigour *= 1.0 - share;
    form.velocity_m_per_s *= 1.0 - share;
    form.relief_m *= 1.0 - 0.5 * share;
    form.calm *= 1.0 - share;
    form.ice = 0.28 * share;
    return form;
}

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    float tops = mix(MEDIUM_LOWEST_TOPS, 1.0, ease(-1.6, 0.6, (plan.x + plan.y) * medium_slow_per_m));
    vec4 large = medium_heap(medium_first, upright_m.xy + plan.xy, upright_m.z / tops, plan.z, MEDIUM_HAS_MASSES == 1 ? MEDIUM_MASS_WEARING : MEDIUM_HEAP_WEARING);
    large.x *= 0.5 + 0.5 * tops;
    vec4 small = medium_heap(medium_second, upright_m.xy + 0.8 * plan.yx, upright_m.z, plan.w, MEDIUM_HEAP_WEARING);
    small.w *= MEDIUM_SMALL_VIGOUR;
    float smallness = ease(-1.0, 1.0, (small.x - large.x) / medium_first.scale.x);
    vec4 both = vec4(max(large.x, small.x), mix(large.yzw, small.yzw, smallness));
    medium_Form form = medium_heap_form(both, smallness, upright_m.z, dot(plan.xy, medium_eddies.xx));
    form.calm = ease(-0.6, 0.6, sin(5.0 * (plan.x - 0.6 * plan.y) * medium_slow_per_m + 4.0 * upright_m.z / medium_thickness_m));
#if MEDIUM_HAS_BANK
    form = medium_on_bank(form, plan.z / medium_first.scale.x + 1.65);
#else
    float stale = ease(-0.5, 0.9, sin(14.0 * (plan.y + 0.5 * plan.x) * medium_slow_per_m)) * (1.0 - medium_firmness(form));
    form.density = mix(1.0, MEDIUM_SMALL_DENSITY, smallness) * mix(1.0, MEDIUM_STALE_DENSITY, stale);
#endif
    return form;
}
