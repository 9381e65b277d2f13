// Takes out the grain that the resolve leaves where the march is noisy, as behind a thin rag.
//
// The march's noise is blue, so what the resolve took away tells how much it has left. Neighbours that differ by no
// more than that are blended, and where the march was clean nothing changes.
#include "view/layer.glsl"

uniform sampler2D u_marched_light;
uniform sampler2D u_resolved_light;
uniform sampler2D u_resolved_extent;
uniform float u_calming;  // the difference that counts as grain, over what the resolve took away
uniform float u_restoring;  // the share of an edge's sharpness that is given back

const int REACH_PX = 2;
const vec2 LEAST_GRAIN = vec2(0.0033, 0.0067);  // as a share of the brightness, and in opacity
const float SPREAD_PX = 1.5;
// Under a grazing sun a few of the lit points are far brighter than the rest, and would show as sparks.
const vec2 SPARKLING_GRAINS = vec2(0.06, 0.22);  // of the cloud's colour, as a share of the brightness
const float SPARKLING_CALMING = 2.2;
const vec2 EDGE_LIKENESSES = vec2(0.8, 0.3);  // the share of the neighbours that are alike, as an edge gets sharper

// The cloud's brightness and its opacity.
vec2 tones(vec4 light) { return vec2(luminance(light.rgb), 1.0 - light.a); }

void main() {
    ivec2 home = ivec2(gl_FragCoord.xy);
    ivec2 first = ivec2(max(-u_tile_origin_px / u_texel_px, 0.0));
    ivec2 last = max(first, min(ivec2((u_picture_size_px - u_tile_origin_px) / u_texel_px), textureSize(u_resolved_light, 0)) - 1);
    vec3 grain = vec3(0.0);  // squared: in the tones, and in what of the brightness the opacity does not explain
    float brightness = 1e-9;
    for (int tap = 0; tap < 9; tap++) {
        ivec2 texel = clamp(home + ivec2(tap % 3, tap / 3) - 1, first, last);
        vec2 resolved = tones(texelFetch(u_resolved_light, texel, 0));
        vec2 taken = tones(texelFetch(u_marched_light, texel, 0)) - resolved;
        grain += vec3(taken * taken, square(taken.x - taken.y * resolved.x / (resolved.y + 1e-6))) / 9.0;
        brightness += resolved.x / 9.0;
    }
    float sparkling = ease(SPARKLING_GRAINS.x, SPARKLING_GRAINS.y, sqrt(grain.z) / brightness);
    vec2 own = tones(texelFetch(u_resolved_light, home, 0));
    vec2 least = LEAST_GRAIN * vec2(own.x + 1e-9, 1.0);
    vec2 calming = u_calming * vec2(mix(1.0, SPARKLING_CALMING, sparkling), 1.0);
    vec2 strictness = 0.25 / (calming * calming * grain.xy + least * least);

    vec4 sum = vec4(0.0);
    float weights = 0.0, nearnesses = 0.0;
    for (int y = -REACH_PX; y <= REACH_PX; y++) {
        for (int x = -REACH_PX; x <= REACH_PX; x++) {
            vec4 light = texelFetch(u_resolved_light, clamp(home + ivec2(x, y), first, last), 0);
            vec2 apart = tones(light) - own;
            float nearness = exp(-0.5 * float(x * x + y * y) / square(SPREAD_PX));
            float weight = nearness / square(square(1.0 + dot(apart * apart, strictness)));
            sum += weight * light;
            weights += weight;
            nearnesses += nearness;
        }
    }
    float edge = (1.0 - sparkling) * ease(EDGE_LIKENESSES.x, EDGE_LIKENESSES.y, weights / nearnesses);
    layer_light = mix(sum / weights, texelFetch(u_marched_light, home, 0), u_restoring * edge);
    layer_extent = texelFetch(u_resolved_extent, home, 0);
}
