#include "view/camera.glsl"

uniform sampler2D u_blue_noise;
uniform vec4 u_sample_shift;  // a low-discrepancy sequence over the samples
uniform uint u_sample_index;

// Four numbers in [0, 1): blue noise across the picture, and evenly spread over each pixel's samples.
vec4 sample_random(vec2 texel) {
    ivec2 place = ivec2(u_tile_origin_px / u_texel_px + texel);
    return fract(texelFetch(u_blue_noise, place & (BLUE_NOISE_SIZE - 1), 0) + u_sample_shift);
}
