// Keeps for each block of pixels the stretches that the scouts at its four corners all found clear.
#include "march/clearings.glsl"

uniform sampler2D u_corners[CLEARING_TEXTURES];

out vec4 agreed_m[CLEARING_TEXTURES];

void main() {
    Clearings corners[4], agreed = no_clearings();
    ivec2 last = textureSize(u_corners[0], 0) - 1;
    for (int i = 0; i < 4; i++) corners[i] = read_clearings(u_corners, min(ivec2(gl_FragCoord.xy) + ivec2(i & 1, i >> 1), last));
    float at_m = 0.0;
    do {
        vec2 shared_m = vec2(at_m, NO_HIT_M);
        for (int i = 0; i < 4; i++) {
            vec2 own_m = next_clearing_m(corners[i], at_m);
            shared_m = vec2(max(shared_m.x, own_m.x), min(shared_m.y, own_m.y));
        }
        add_clearing(agreed, shared_m);
        at_m = shared_m.y;
    } while (at_m < NO_HIT_M);
    for (int pair = 0; pair < CLEARING_TEXTURES; pair++) agreed_m[pair] = clearing_pair_m(agreed, pair);
}
