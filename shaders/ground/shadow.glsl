#include "common/filter.glsl"
#include "common/cascades.glsl"
#include "common/math.glsl"

#if HAS_TERRAIN
uniform Cascades u_terrain_grid;
uniform int u_terrain_shadow_cells;
uniform sampler2D u_terrain_shadows;  // from shadow.frag, its levels one above another

const float TERRAIN_PENUMBRA_RAD = 0.012;  // the sun's width, and a little for ridges too small for the map

float terrain_shadow_on(int level, vec3 position_m) {
    float cells = float(u_terrain_shadow_cells);
    vec2 cell = clamp(cascade_cell(u_terrain_grid, level, position_m.xy), 0.5, cells - 0.5);
    vec2 uv = (cell / cells + vec2(0.0, level)) / vec2(1.0, u_terrain_grid.levels);
    vec2 shadow_m = fine_fetch(u_terrain_shadows, uv).xy;
    return ease(-0.5, 0.5, (position_m.z - shadow_m.x) / (TERRAIN_PENUMBRA_RAD * shadow_m.y + 1.0));
}
#endif

// The fraction of the key light that the terrain lets reach a map position.
float terrain_shadow(vec3 position_m) {
#if HAS_TERRAIN
    float extent = cascade_extent(u_terrain_grid, position_m.xy);
    int level = cascade_level(u_terrain_grid, extent);
    int next = min(level + 1, int(u_terrain_grid.levels) - 1);
    float outward = ramp(0.7, 1.0, extent * cascade_shrink(level));
    float lit = mix(terrain_shadow_on(level, position_m), terrain_shadow_on(next, position_m), outward);
    return mix(lit, 1.0, next == level ? outward : 0.0);
#else
    return 1.0;
#endif
}
