// Reads the simulated tiles of a layer, which lie one above another in a volume and repeat sideways.
#include "common/filter.glsl"

uniform sampler3D u_medium_tiles;
uniform vec4 u_medium_tile_frames[2];  // for each of two readings: the matrix from metres to tiles
uniform vec4 u_medium_tile_places[2];  // its offset; its lowest place in the stack, and from there to its highest
uniform vec4 u_medium_tile_scales[2];  // metres a cell of depth; 1 / height; m/s a unit of frame and velocity; of rise

struct medium_Tile {
    vec4 frame;
    vec4 place;
    vec4 scale;
};

medium_Tile medium_tile(int index) {
    return medium_Tile(
        HOIST(u_medium_tile_frames[index]), HOIST(u_medium_tile_places[index]), HOIST(u_medium_tile_scales[index]));
}

medium_Tile medium_first = medium_tile(0);
medium_Tile medium_second = medium_tile(1);

vec2 medium_on_tile(medium_Tile tile, vec2 place_m) { return mat2(tile.frame) * place_m + tile.place.xy; }

// The depth inside the cloud in metres, the velocity east and north in m/s, and the vigour. `height` runs from 0 to 1.
vec4 medium_read_tile(medium_Tile tile, vec2 side, float height) {
    vec4 read = fine_fetch(u_medium_tiles, vec3(side, tile.place.z + saturate(height) * tile.place.w));
    return vec4(read.x * tile.scale.x, read.yz * mat2(tile.frame) * tile.scale.z, read.w);
}
