// A map of the land's altitude, for the clouds that flow over it.
#include "ground/terrain.glsl"

uniform vec3 u_mapped_m;  // the place of the map's corner, and the width of a texel
out float altitude_m;

void main() { altitude_m = smooth_altitude_m(site_at(u_mapped_m.xy + gl_FragCoord.xy * u_mapped_m.z)); }
