// The shadows of all the volumetric layers, which are listed from the lowest up.
#include "light/beam.glsl"
#include "air/key_light.glsl"

#if MEDIUM_COUNT > 0
uniform Lattice u_lattices[MEDIUM_COUNT];
uniform sampler3D u_shadows[MEDIUM_COUNT];
#endif

const int FAN_TAPS = 12;
const float FAN_SLOPE = 0.8;  // half of a fan is turned by less
const float FAN_REACH = 2.0;  // the usual distance to the cloud that a fan comes from, in `fanning_m`

// A layer's shadows run along the beam, so within its heights a tilt would change nothing. The ray is shifted as well.
Ray shifted(Ray ray, Lattice lattice, vec2 aside) {
    float reach_m = min(FAN_REACH * lattice.fanning_m, lattice.altitudes_m.y - lattice.altitudes_m.x);
    return Ray(ray.origin_m + vec3(reach_m * aside, 0.0), ray.direction);
}

// As layer_shadow, for all layers but one. It is no loop, because llvmpipe 22.3 spoils the fetches that follow a
// sampler picked by a variable in a compute shader.
vec2 shadow_toward(vec3 direction, vec3 position_m, vec2 aside, int left_out, float blur_m) {
    Ray ray = Ray(position_m, local_direction(direction, position_m.xy));
    vec2 lit = vec2(1.0);
    #define SHADOW_OF(layer) layer_shadow(u_lattices[layer], u_shadows[layer], shifted(ray, u_lattices[layer], aside), blur_m)
    #each lit *= MEDIUM_INDEX == left_out ? vec2(1.0) : SHADOW_OF(MEDIUM_INDEX);
    return lit;
}

vec2 shadow_of_others(vec3 position_m, int left_out, float blur_m) {
    return shadow_toward(u_key_direction, position_m, vec2(0.0), left_out, blur_m);
}

// A unit vector at right angles to the key light. Each is a golden angle on from the one before.
vec3 across_beam(int tap) {
    vec3 level = normalize(vec3(-u_key_direction.y, u_key_direction.x + 1e-9, 0.0));
    float angle = 2.39996 * float(tap);
    return cos(angle) * level + sin(angle) * cross(u_key_direction, level);
}

// The fraction of the key light that comes to a position after fanning out from the clouds of all layers but one.
float fan_of_others(vec3 position_m, int left_out, float blur_m) {
    float fan = 0.0;
    int tap = 0;
    do {
        float within = (float(tap) + 0.5) / float(FAN_TAPS);
        vec3 aside = FAN_SLOPE * sqrt(2.0 * within) * across_beam(tap), direction = u_key_direction + aside;
        // A ray that missed an even deck would lose light that the coupling of the layers counts on.
        direction.z = max(direction.z, 0.5 * u_key_direction.z);
        vec2 lit = shadow_toward(normalize(direction), position_m, aside.xy, left_out, blur_m);
        fan += lit.x - lit.y;
    } while (++tap < FAN_TAPS);
    return fan / float(FAN_TAPS);
}
