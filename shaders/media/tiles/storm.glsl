// Reads the storm that plan/storms.glsl has put at a place.
#include "media/plan/tower.glsl"
#include "media/tiles/read.glsl"

uniform float u_medium_storm_stride;  // from the first storm to the second, in the stack
float medium_storm_stride = HOIST(u_medium_storm_stride);

float medium_storm_code(vec4 plan) { return clamp(floor(plan.y / STORM_CODE_STEP + 0.5), 0.0, 3.0); }

vec2 medium_on_storm(vec4 plan) { return plan.xy - vec2(0.0, STORM_CODE_STEP * medium_storm_code(plan)); }

// As medium_read_tile.
vec4 medium_storm(vec4 plan, float height_m) {
    float code = medium_storm_code(plan);
    float is_mirrored = step(1.5, code);
    vec2 on_tile = clamp(medium_on_storm(plan), 0.02, 0.98);
    medium_Tile tile = medium_first;
    tile.frame.yw *= 1.0 - 2.0 * is_mirrored;
    tile.place.z += (code - 2.0 * is_mirrored) * medium_storm_stride;
    vec4 storm = medium_read_tile(tile, on_tile, height_m * tile.scale.y);
    storm.x += plan.z - max(height_m - 1.0 / tile.scale.y, 0.0);
    storm.w *= saturate(1.0 + plan.z / (8.0 * tile.scale.x));
    return storm;
}
