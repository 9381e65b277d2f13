// For each block of pixels, the distance beyond which the layers marched so far hide all. The next one stops there.
#include "common/planet.glsl"
#include "view/spread.glsl"

uniform sampler2D u_marched_light;
uniform sampler2D u_marched_extent;
uniform sampler2D u_hidden;

out float hidden_m;

const float OPAQUE_TRANSMITTANCE = 1e-4;
const float MARGIN = 1.1;  // compose.frag mingles points at nearly one distance, and other samples pick other points

void main() {
    ivec2 block = ivec2(gl_FragCoord.xy), last = textureSize(u_marched_light, 0) - 1;
    float farthest_m = 0.0;
    for (int pixel = 0; pixel < SCOUT_BLOCK * SCOUT_BLOCK; pixel++) {
        ivec2 texel = min(block * SCOUT_BLOCK + ivec2(pixel % SCOUT_BLOCK, pixel / SCOUT_BLOCK), last);
        float point_m = farthest_point_m(unpacked_spread(texelFetch(u_marched_extent, texel, 0)));
        bool is_opaque = texelFetch(u_marched_light, texel, 0).a < OPAQUE_TRANSMITTANCE;
        farthest_m = max(farthest_m, is_opaque ? MARGIN * point_m : NO_HIT_M);
    }
    hidden_m = min(farthest_m, texelFetch(u_hidden, block, 0).r);
}
