// Nested square grids about the camera, each with cells twice as wide as the one before. Their cells are fixed in a
// layer's drifting frame, so what they hold does not swim. passes/cascades.py lays them out.

struct Cascades {
    vec2 camera_cells;         // the camera in the drifting frame, in cells of level 0, wrapped
    vec2 corner_cells;         // from the camera's cell to the grid's first, the same on every level
    vec4 inverse_reach_per_m;  // of level 0: east, north, west, south
    float cell_m;              // of level 0
    float levels;
};

// Below 1 within level 0, below 2 within level 1, below 4 within level 2, and so on.
float cascade_extent(Cascades cascades, vec2 position_m) {
    vec4 sides = vec4(position_m, -position_m) * cascades.inverse_reach_per_m;
    return max(max(sides.x, sides.y), max(sides.z, sides.w));
}

// The finest level that holds an extent, or else the last. It reads the float's exponent, which is cheaper than log2.
int cascade_level(Cascades cascades, float extent) {
    return clamp((floatBitsToInt(extent) >> 23) - 126, 0, int(cascades.levels) - 1);
}

float cascade_shrink(int level) { return intBitsToFloat((127 - level) << 23); }  // 2^-level

// Where a position lies in a level's grid, in cells; centres are at halves.
vec2 cascade_cell(Cascades cascades, int level, vec2 position_m) {
    float shrink = cascade_shrink(level);
    return (position_m / cascades.cell_m + cascades.camera_cells) * shrink
        - floor(cascades.camera_cells * shrink) - cascades.corner_cells;
}

vec2 cascade_position_m(Cascades cascades, int level, vec2 cell) {
    float shrink = cascade_shrink(level);
    return ((cell + cascades.corner_cells + floor(cascades.camera_cells * shrink)) / shrink - cascades.camera_cells)
        * cascades.cell_m;
}
