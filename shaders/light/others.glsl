#include "light/layers.glsl"
#include "light/fan.glsl"
#include "ground/shadow.glsl"

// The fraction of the key light that the land and the other layers let through to a position in one layer.
float unshaded_by_others(Lattice lattice, int level, vec3 position_m, int layer) {
    float lit = terrain_shadow(position_m);
#if MEDIUM_COUNT > 1
    lit *= shadow_of_others(position_m, layer, 0.0).y + read_fan(lattice, level, lattice_cell(lattice, level, position_m)).others;
#endif
    return lit;
}
