// A block's rays stop where nearer layers hide all, and those of the next block may go on. What they meet there is
// hidden too. Smoothed into a ray that stopped, it would come before the nearer layers, and outline the block.
#include "march/scouted.glsl"
#include "view/spread.glsl"

// Beyond which the march left out all.
float reach_m(ivec2 texel) {
    vec2 last_m = texelFetch(u_scouted[CLEARING_TEXTURES - 1], texel / SCOUT_BLOCK, 0).zw;
    return last_m.y >= NO_HIT_M ? last_m.x : NO_HIT_M;
}

// Whether two rays, each with its `layer_extent`, met their cloud within both their reaches.
bool reach_alike(ivec2 texel, vec4 extent, ivec2 other, vec4 other_extent) {
    const float ROUNDING = 1.02;  // of a packed distance
    vec2 reaches_m = vec2(reach_m(texel), reach_m(other));
    vec4 farther = reaches_m.x > reaches_m.y ? extent : other_extent;
    return reaches_m.x == reaches_m.y || farther.x >= NO_HIT_M
        || farthest_point_m(unpacked_spread(farther)) < ROUNDING * min(reaches_m.x, reaches_m.y);
}
