// What the shaders of a slab's exact light share. passes/light/ordinates.py solves it for a level slab in full sun.
#include "air/key_light.glsl"

uniform float u_slab_share;  // of the exact light; the rest is the lattice's
uniform float u_slab_sun_sine;  // for which it was solved

// The key light stands higher or lower over distant parts.
float slab_sun_gain(vec2 position_m) {
    return clamp(local_direction(u_key_direction, position_m).z / u_slab_sun_sine, 0.0, 3.0);
}
