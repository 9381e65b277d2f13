// The shadows of all the volumetric layers, which are listed from the lowest up.
#include "light/beam.glsl"
#include "air/key_light.glsl"

#if LIT_LAYERS > 0
uniform Lattice u_lattices[LIT_LAYERS];
uniform sampler3D u_shadows[LIT_LAYERS];
#endif

Ray ray_to_key(vec3 position_m) { return Ray(position_m, local_direction(u_key_direction, position_m.xy)); }

// The fraction of the key light that all layers but one let through.
float shadow_of_others(vec3 position_m, int left_out, float blur_m) {
    float lit = 1.0;
#if LIT_LAYERS > 0
    for (int layer = 0; layer < LIT_LAYERS; layer++) {
        lit *= layer == left_out ? 1.0 : layer_shadow(u_lattices[layer], u_shadows[layer], ray_to_key(position_m), blur_m);
    }
#endif
    return lit;
}
