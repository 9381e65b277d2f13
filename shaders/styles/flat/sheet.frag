// One tile of three octaves of a flat layer's field, at this frame's instant.
#include "styles/fbm.glsl"

uniform float u_target_px;
out float field;

void main() { field = fbm(vec3(gl_FragCoord.xy / u_target_px, 0.0), 0, 2); }
