// Keeps the pixels in which the scouts found cloud, of those that this sample covers.
#include "march/scouted.glsl"

uniform sampler2D u_covered;

void main() {
    gl_FragDepth = past_clearing_m(scouted_clearings(), 0.0) < NO_HIT_M ? 0.0 : 1.0;
#if IS_MASKED
    gl_FragDepth = max(gl_FragDepth, texelFetch(u_covered, ivec2(gl_FragCoord.xy), 0).r);
#endif
}
