#include "march/clearings.glsl"

uniform sampler2D u_scouted[CLEARING_TEXTURES];

// Of this pixel's block; see agree.frag.
Clearings scouted_clearings() { return read_clearings(u_scouted, ivec2(gl_FragCoord.xy) / SCOUT_BLOCK); }
