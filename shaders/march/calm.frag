// Takes out the grain that the resolve leaves where the march is noisy, as behind a thin rag.
//
// The march's noise is blue, so what the resolve took away tells how much it has left. Neighbours that differ by no
// more than that are blended, and where the march was clean nothing changes.
#include "view/layer.glsl"

uniform sampler2D u_marched_light;
uniform sampler2D u_resolved_light;
uniform sampler2D u_resolved_extent;
uniform float u_calming;  // the difference that counts as grain, over what the resolve took away

const int REACH_PX = 2;
const vec2 LEAST_GRAIN = vec2(0.01, 0.02);  // as a share of the brightness, and in opacity
const float SPREAD_PX = 1.5;

// The cloud's brightness and its opacity.
vec2 tones(vec4 light) { return vec2(luminance(light.rgb), 1.0 - light.a); }

void main() {
    ivec2 home = ivec2(gl_FragCoord.xy);
    ivec2 first = ivec2(max(-u_tile_origin_px / u_texel_px, 0.0));
    ivec2 last = max(first, min(ivec2((u_picture_size_px - u_tile_origin_px) / u_texel_px), textureSize(u_resolved_light, 0)) - 1);
    vec2 grain = vec2(0.0);
    for (int tap = 0; tap < 9; tap++) {
        ivec2 texel = clamp(home + ivec2(tap % 3, tap / 3) - 1, first, last);
        vec2 taken = tones(texelFetch(u_marched_light, texel, 0)) - tones(texelFetch(u_resolved_light, texel, 0));
        grain += taken * taken;
    }
    vec2 own = tones(texelFetch(u_resolved_light, home, 0));
    vec2 least = LEAST_GRAIN * vec2(own.x + 1e-9, 1.0);
    vec2 strictness = 9.0 / (square(u_calming) * grain + least * least);

    vec4 sum = vec4(0.0);
    float weights = 0.0;
    for (int y = -REACH_PX; y <= REACH_PX; y++) {
        for (int x = -REACH_PX; x <= REACH_PX; x++) {
            vec4 light = texelFetch(u_resolved_light, clamp(home + ivec2(x, y), first, last), 0);
            vec2 apart = tones(light) - own;
            float weight = exp(-0.5 * float(x * x + y * y) / square(SPREAD_PX)) / square(1.0 + dot(apart * apart, strictness));
            sum += weight * light;
            weights += weight;
        }
    }
    layer_light = sum / weights;
    layer_extent = texelFetch(u_resolved_extent, home, 0);
}
