#include "common/planet.glsl"

uniform sampler2D u_scouted;

// What the scouts at the four corners of this pixel's block found together; see scout.frag.
vec4 scouted_m() {
    vec4 found_m = vec4(NO_HIT_M, 0.0, 0.0, NO_HIT_M);
    for (int corner = 0; corner < 4; corner++) {
        vec4 one_m = texelFetch(u_scouted, ivec2(gl_FragCoord.xy) / SCOUT_BLOCK + ivec2(corner & 1, corner >> 1), 0);
        found_m = vec4(min(found_m.x, one_m.x), max(found_m.yz, one_m.yz), min(found_m.w, one_m.w));
    }
    return found_m;
}
