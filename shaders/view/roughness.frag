// How rough each block of pixels looks so far: noise and jagged edges both bend the brightness from pixel to pixel.
#include "common/math.glsl"

uniform sampler2D u_source;
uniform float u_exposure_gain;
uniform vec2 u_picture_size_px;
uniform vec2 u_tile_origin_px;
uniform float u_texel_px;
out float roughness;

// About as a display would show it.
float brightness(ivec2 texel) {
    vec2 first = max(-u_tile_origin_px / u_texel_px, 0.0);
    vec2 last = min((u_picture_size_px - u_tile_origin_px) / u_texel_px, vec2(textureSize(u_source, 0))) - 1.0;
    vec4 light = texelFetch(u_source, ivec2(clamp(vec2(texel), first, max(first, last))), 0);
    float exposed = max(dot(light.rgb, vec3(0.5, 0.4, 0.1)), 0.0) * min(u_exposure_gain, 16.0);  // red tells cloud from sky
    return sqrt(exposed / (exposed + 0.6));
}

void main() {
    const int SIDE = ROUGHNESS_BLOCK + 2;
    ivec2 corner = ivec2(gl_FragCoord.xy) * ROUGHNESS_BLOCK - 1;
    float sum = 0.0;
    float above[SIDE];
    float here[SIDE];
    for (int x = 0; x < SIDE; x++) {
        above[x] = brightness(corner + ivec2(x, 0));
        here[x] = brightness(corner + ivec2(x, 1));
    }
    for (int y = 2; y < SIDE; y++) {
        float below[SIDE];
        for (int x = 0; x < SIDE; x++) {
            below[x] = brightness(corner + ivec2(x, y));
        }
        for (int x = 1; x < SIDE - 1; x++) {
            sum += square(here[x] - 0.25 * (here[x - 1] + here[x + 1] + above[x] + below[x]));
        }
        above = here;
        here = below;
    }
    roughness = sqrt(sum) / float(ROUGHNESS_BLOCK);
}
