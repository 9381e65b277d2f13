// What the further samples of a rough block count for. They fade in, or the least difference between two machines would
// give some block another picture.
#include "common/math.glsl"

uniform sampler2D u_roughness;
uniform vec2 u_rough_span;  // the roughness from which they count, and how much more it takes until they do in full

float rough_weight(ivec2 texel) {
    float roughness = texelFetch(u_roughness, texel / ROUGHNESS_BLOCK, 0).r;
    return saturate((roughness - u_rough_span.x) / (u_rough_span.y + 1e-12));
}
