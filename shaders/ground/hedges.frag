// Bakes the distance to hedges and copses, which each step of a ray needs.
#include "ground/parcels.glsl"

uniform float u_cells;

out float hedge_m;

void main() { hedge_m = parcel_at(gl_FragCoord.xy / u_cells * FARMLAND_M).hedge_m; }
