// Blends a frame from an earlier and a later one, each fetched from where this pixel's cloud then was.
#include "common/filter.glsl"
#include "common/math.glsl"
#include "view/sharp_fetch.glsl"

uniform sampler2D u_ends[2];
uniform vec2 u_end_scales;  // from their working units to this frame's
uniform sampler2D u_shifts_px;  // from the earlier to the later
uniform float u_share;  // of the way from one to the other
uniform vec2 u_picture_size_px;
uniform vec2 u_tile_origin_px;

layout(location = 0) out vec4 blended;

#if EXTRA_OUTPUTS
uniform sampler2D u_end_extras[2];
layout(location = 1) out vec4 blended_extras;
#endif

const float EDGE_PX = 2.0;  // as far as a sharp fetch reads
const float STILLNESS = 0.002;  // the share by which a pixel that stands still may change

// Of a fetch there: 0 at the picture's edge and beyond.
float trust_at(vec2 px) {
    vec2 room_px = min(px, u_picture_size_px - px);
    return ramp(0.0, EDGE_PX, min(room_px.x, room_px.y) - 0.5) + 1e-4;
}

vec4 kept_within(sampler2D end, vec2 px) {
    // Tiles reach past the picture, and a sharp fetch rings round the sun.
    vec2 inner_px = clamp(px, vec2(0.5), u_picture_size_px - 0.5);
    vec4 plain = textureLod(end, inner_px / vec2(textureSize(end, 0)), 0.0);
    vec4 sharp = clamp(sharp_fetch(end, inner_px), 0.5 * plain, 1.5 * plain);
    return all(lessThan(px, u_picture_size_px - EDGE_PX)) ? vec4(sharp.rgb, min(sharp.a, 1.0)) : plain;
}

void main() {
    vec2 px = min(u_tile_origin_px + gl_FragCoord.xy, u_picture_size_px - 0.5);
    vec2 shift_px = fine_fetch(u_shifts_px, px / vec2(MOTION_TEXEL_PX * textureSize(u_shifts_px, 0))).xy;
    vec2 earlier_px = px - u_share * shift_px, later_px = earlier_px + shift_px;
    vec2 weights = vec2(1.0 - u_share, u_share) * vec2(trust_at(earlier_px), trust_at(later_px));
    float share = weights.y / (weights.x + weights.y);
    vec4 scales[2] = vec4[](vec4(u_end_scales.xxx, 1.0), vec4(u_end_scales.yyy, 1.0));
    vec4 moved = mix(scales[0] * kept_within(u_ends[0], earlier_px), scales[1] * kept_within(u_ends[1], later_px), share);

    // Land and the sun do not go with the cloud beside them.
    vec4 earlier = scales[0] * texelFetch(u_ends[0], ivec2(px), 0), later = scales[1] * texelFetch(u_ends[1], ivec2(px), 0);
    float change = distance(earlier.rgb, later.rgb) / (length(earlier.rgb) + 1e-20);
    float stands = ramp(2.0 * STILLNESS, STILLNESS, change);
    blended = mix(moved, mix(earlier, later, u_share), stands);

#if EXTRA_OUTPUTS
    vec2 size_px = vec2(textureSize(u_end_extras[0], 0)), last_px = u_picture_size_px - 0.5;
    blended_extras = mix(
        textureLod(u_end_extras[0], min(mix(earlier_px, px, stands), last_px) / size_px, 0.0),
        textureLod(u_end_extras[1], min(mix(later_px, px, stands), last_px) / size_px, 0.0), mix(share, u_share, stands));
#endif
}
