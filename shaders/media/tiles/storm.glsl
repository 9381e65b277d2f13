// Reads the storm that plan/storms.glsl has put at a place.
#include "media/plan/tower.glsl"
#include "media/tiles/read.glsl"

uniform float u_medium_storm_stride;  // from the first storm to the second, in the stack
float medium_storm_stride = HOIST(u_medium_storm_stride);

vec2 medium_on_storm(vec4 plan) { return abs(plan.xy) - STORM_MARGIN; }

// As medium_read_tile.
vec4 medium_storm(vec4 plan, float height_m) {
    vec2 on_tile = clamp(medium_on_storm(plan), 0.02, 0.98);
    medium_Tile tile = medium_first;
    tile.frame.yw *= plan.y < 0.0 ? -1.0 : 1.0;
    tile.place.z += plan.x < 0.0 ? medium_storm_stride : 0.0;
    vec4 storm = medium_read_tile(tile, on_tile, height_m * tile.scale.y);
    storm.x += plan.z - max(height_m - 1.0 / tile.scale.y, 0.0);
    storm.w *= saturate(1.0 + plan.z / (8.0 * tile.scale.x));
    return storm;
}
