// The shadows of all the volumetric layers, which are listed from the lowest up.
#include "light/beam.glsl"
#include "air/key_light.glsl"

#if MEDIUM_COUNT > 0
uniform Lattice u_lattices[MEDIUM_COUNT];
uniform sampler3D u_shadows[MEDIUM_COUNT];
#endif

// The fraction of the key light that all layers but one let through. It is no loop, because llvmpipe 22.3 spoils the
// fetches that follow a sampler picked by a variable in a compute shader.
float shadow_toward(vec3 direction, vec3 position_m, int left_out, float blur_m) {
    Ray ray = Ray(position_m, local_direction(direction, position_m.xy));
    float lit = 1.0;
    #define SHADOW_OF(layer) (layer == left_out ? 1.0 : layer_shadow(u_lattices[layer], u_shadows[layer], ray, blur_m))
    #each lit *= SHADOW_OF(MEDIUM_INDEX);
    return lit;
}

float shadow_of_others(vec3 position_m, int left_out, float blur_m) {
    return shadow_toward(u_key_direction, position_m, left_out, blur_m);
}
