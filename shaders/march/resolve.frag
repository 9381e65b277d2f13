// Smooths the march's noise away, and brings a march at reduced size up to the picture's. Colour is shared most
// between rays that met cloud at a like distance, and opacity only between rays that end at a like distance.
#include "view/layer.glsl"
#include "march/reach.glsl"

uniform sampler2D u_marched_light;
uniform sampler2D u_marched_extent;
uniform vec2 u_smoothing;  // a neighbour's weight, against 1 for the pixel itself: in colour, and in opacity

float likeness(float a_m, float b_m) { return 1.0 / (1.0 + square(12.0 * (a_m - b_m) / (a_m + b_m + 1e-3))); }

void main() {
    vec2 place = gl_FragCoord.xy / float(MARCH_STRIDE);
    ivec2 home = ivec2(place);
    ivec2 first = ivec2(max(-u_tile_origin_px / u_texel_px, 0.0)) / MARCH_STRIDE;
    ivec2 last = min((ivec2((u_picture_size_px - u_tile_origin_px) / u_texel_px) - 1) / MARCH_STRIDE, textureSize(u_marched_light, 0) - 1);
    vec4 own = texelFetch(u_marched_extent, home, 0);
    float own_m = own.x;
    float surface_m = texelFetch(u_surface, ivec2(gl_FragCoord.xy), 0).a;

    vec4 colour = vec4(0.0);  // and the opacity that it was gathered with
    vec3 opacity = vec3(0.0);  // with the unscattered transmittance, and the weight
    float nearest_m = NO_HIT_M;
    for (int tap = 0; tap < TAPS; tap++) {
#if MARCH_STRIDE == 1
        ivec2 offset = ivec2(tap == 1, tap == 3) - ivec2(tap == 2, tap == 4);
        float weight = tap == 0 ? 1.0 : u_smoothing.x;
#else
        ivec2 offset = ivec2(tap & 1, tap >> 1) + ivec2(floor(place - 0.5)) - home;
        vec2 tent = 1.0 - abs(vec2(home + offset) + 0.5 - place);
        float weight = tent.x * tent.y;
#endif
        ivec2 texel = clamp(home + offset, first, max(first, last));
        vec4 light = texelFetch(u_marched_light, texel, 0);
        vec4 extent = texelFetch(u_marched_extent, texel, 0);
#if MAY_BE_HIDDEN
        float is_alike = float(reach_alike(home, own, texel, extent));
#else
        float is_alike = 1.0;
#endif
#if MARCH_STRIDE == 1
        // Behind a thin veil the distance is itself noisy, so unlike neighbours still count for half.
        colour += is_alike * weight * mix(0.5, 1.0, likeness(own_m, extent.x)) * vec4(light.rgb, 1.0 - light.a);
        weight = tap == 0 ? 1.0 : is_alike * u_smoothing.y * likeness(surface_m, texelFetch(u_surface, texel, 0).a);  // edges stay crisp
#else
        ivec2 behind = min(texel * MARCH_STRIDE + MARCH_STRIDE / 2, textureSize(u_surface, 0) - 1);
        weight *= is_alike * square(likeness(surface_m, texelFetch(u_surface, behind, 0).a));
        colour += weight * vec4(light.rgb, 1.0 - light.a);
#endif
        opacity += weight * vec3(1.0 - light.a, extent.y, 1.0);
        nearest_m = min(nearest_m, extent.x);
    }
    opacity /= opacity.z;
    layer_light = vec4(colour.rgb * (opacity.x / max(colour.a, 1e-12)), 1.0 - opacity.x);
    layer_extent = own_m < NO_HIT_M ? vec4(own_m, opacity.y, own.zw) : vec4(nearest_m, opacity.y, 0.0, 0.0);
}
