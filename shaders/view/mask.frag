// Keeps the blocks that are too rough, for more samples.
#include "view/rough.glsl"

void main() { gl_FragDepth = rough_weight(ivec2(gl_FragCoord.xy)) > 0.0 ? 0.0 : 1.0; }
