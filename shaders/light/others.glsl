#include "light/layers.glsl"
#include "ground/shadow.glsl"

// The fraction of the key light that the land and the other layers let through to a position in one layer.
float unshaded_by_others(vec3 position_m, int layer) {
    return terrain_shadow(position_m) * (MEDIUM_COUNT > 1 ? shadow_of_others(position_m, layer, 0.0) : 1.0);
}
