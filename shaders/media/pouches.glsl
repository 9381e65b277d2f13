// Mammatus: round pouches of sinking cloud, side by side.
#include "common/hash.glsl"
#include "common/math.glsl"

uniform vec4 u_medium_pouches;  // the pattern's offset; pouches a metre; how deep the largest hang, in metres
vec4 medium_pouches = HOIST(u_medium_pouches);

const int MEDIUM_POUCH_PERIOD = 32;

// From 0 between pouches to 1 under the deepest.
float medium_pouch(vec2 place_m) {
#if MEDIUM_HAS_POUCHES
    vec2 place = place_m * medium_pouches.z + medium_pouches.xy * float(MEDIUM_POUCH_PERIOD);
    float deepest = 0.0;
    for (int corner = 0; corner < 4; corner++) {
        ivec2 cell = ivec2(floor(place)) + ivec2(corner & 1, corner >> 1);
        vec3 random = unit_vec3(hash(cell & (MEDIUM_POUCH_PERIOD - 1), 0u));
        vec2 offset = place - vec2(cell) - 0.64 * (random.xy - 0.5);
        float radius = mix(0.42, 0.68, random.z);
        deepest = max(deepest, mix(0.8, 2.2, random.z * random.z) * (radius * radius - dot(offset, offset)));
    }
    return sqrt(deepest);
#else
    return 0.0;
#endif
}
