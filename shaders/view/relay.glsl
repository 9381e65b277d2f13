// The march takes light that is scattered forward to go straight on. That holds only over a short way (see
// light/beam.glsl): through a thin cloud one sees less of a far one, and more of the light all round the thin one. So
// some of the far cloud's share of a ray is relayed to the near one. This is what darkens a lobe's limb.
#include "air/key_light.glsl"

uniform float u_key_weight;  // 0 where the sun gives way to the moon

const vec2 GLARE_COSINES = vec2(0.5, 0.9);

// Toward the key light nothing is relayed: the beam's phase function already holds how its glare widens.
float relay_strength(vec3 direction) {
    return 1.0 - u_key_weight * ease(GLARE_COSINES.x, GLARE_COSINES.y, dot(direction, u_key_direction));
}

// From 0 to 1: how far forward light has fanned out, over each of three gaps.
vec3 fanned(vec3 gaps_m, float fanning_m) {
    vec3 gaps = max(gaps_m, 0.0) / fanning_m;
    return 1.0 - 1.0 / (1.0 + gaps * gaps);
}
