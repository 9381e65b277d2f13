// From a tile's light to its delivered pixels.
#include "common/srgb.glsl"
#include "display/tone.glsl"

uniform sampler2D u_light;
uniform sampler2D u_blue_noise;
uniform vec2 u_tile_origin_px;
uniform sampler2D u_bloom;
uniform vec2 u_bloom_size_px;
uniform float u_unbloomed;
uniform float u_exposure_gain;
uniform vec3 u_white_gains;
uniform float u_contrast;
uniform float u_saturation;
uniform float u_code_step;  // between two of the output's values

out vec4 pixel;

const float BRIGHTEST = 1e4;  // far into white, and low enough for the curves' powers

// Triangular noise leaves no bands and no change of grain. It fades at black and white, which stay exact.
vec3 dithered(vec3 encoded, vec2 px) {
    float even = 2.0 * texelFetch(u_blue_noise, ivec2(px) & (BLUE_NOISE_SIZE - 1), 0).r - 1.0;
    float triangular = sign(even) * (1.0 - sqrt(max(1.0 - abs(even), 0.0)));
    return encoded + triangular * clamp(min(encoded, 1.0 - encoded), 0.0, u_code_step);
}

void main() {
    pixel = texelFetch(u_light, ivec2(gl_FragCoord.xy), 0);
#if LINEAR
    pixel.rgb *= u_exposure_gain;
#else
    vec2 px = u_tile_origin_px + gl_FragCoord.xy;
    vec3 light = pixel.rgb;
#if STRAIGHT_ALPHA
    light /= max(pixel.a, 1e-6);
#endif
#if BLOOM
    light = u_unbloomed * light + pixel.a * textureLod(u_bloom, px / u_bloom_size_px, 0.0).rgb;
#endif
    light = clamp(light * u_exposure_gain * u_white_gains, 0.0, BRIGHTEST);
#if GRADED
    light = min(graded(light, u_contrast, u_saturation), BRIGHTEST);
#endif
    pixel.rgb = dithered(srgb_encoded(tone_mapped(light)), px);
#endif
}
