// Reads a flat layer's tile.
#include "styles/bayer.glsl"
#include "styles/place.glsl"

uniform sampler2D u_sheet;
uniform float u_density;
uniform float u_softness;  // half the width of an edge, in units of the field
uniform float u_dot_px;  // of the dither, or 0
uniform vec2 u_sunward;  // a short step toward the light, in periods

const float FIELD_PER_PERIOD = 70.0;  // the field's typical slope

float sheet_field(vec2 place) { return textureLod(u_sheet, place, 0.0).r; }

// `excess` is the field less its threshold. An edge is at least as wide as a pixel's footprint, which is in periods,
// so that one sample draws it smooth.
float sheet_opacity(float excess, float footprint) {
    float half_width = max(u_softness, min(0.7 * FIELD_PER_PERIOD * footprint, 0.6));
    return ease(-half_width, half_width, excess);
}

// All or nothing in each dot of the picture, where the layer is dithered.
float dithered(float opacity, vec2 texel) {
    vec2 dots = (u_tile_origin_px + texel * u_texel_px) / max(u_dot_px, 1.0);
    return u_dot_px > 0.0 ? step(bayer(ivec2(floor(dots))), opacity) : opacity;
}

// Shrinks the clouds to nothing as `room` falls from 1 to 0.
float dwindle(float excess, float room) { return mix(-1.6, min(excess, 4.0), room); }
