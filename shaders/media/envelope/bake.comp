// Fills one level of a layer's envelope. Levels lie one above another in the volume, and are made coarsest first.
#include "common/cascades.glsl"
#include "media/envelope/column.glsl"
#include ENVELOPE_SHADER

layout(local_size_x = 8, local_size_y = 8) in;
layout(rg16f) uniform writeonly image3D u_target;
uniform sampler3D u_coarser;
uniform Cascades u_medium_cascades;
uniform int u_level;
uniform vec2 u_pattern_offset;  // the camera's place in the pattern, in cloud widths
uniform float u_coverage;
uniform sampler2D u_amounts;  // the amount that gives each coverage
uniform sampler2D u_map;
uniform vec4 u_map_frame;  // scale and offset from a map position to the weather map

const float MORPH_START = 0.7;  // from here to its rim a level turns into the next, so that no seam shows

float amount_at(vec2 position_m) {
    vec2 on_map = position_m * u_map_frame.xy + u_map_frame.zw;
    vec2 inside = 0.5 - abs(on_map - 0.5);
    float coverage = u_coverage * textureLod(u_map, on_map, 0.0).r * ease(-0.01, 0.0, min(inside.x, inside.y));
    float entries = float(textureSize(u_amounts, 0).x);
    return textureLod(u_amounts, vec2((coverage * (entries - 1.0) + 0.5) / entries, 0.5), 0.0).r;
}

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    Cascades cascades = u_medium_cascades;
    vec2 position_m = cascade_position_m(cascades, u_level, vec2(cell) + 0.5);
    float shrink = cascade_shrink(u_level);
    Column column = envelope_column(position_m / u_size_m + u_pattern_offset, amount_at(position_m), cascades.cell_m / shrink);

    bool is_last = u_level == int(cascades.levels) - 1;
    float morph = is_last ? 0.0 : ease(MORPH_START, 0.97, cascade_extent(cascades, position_m) * shrink);
    vec3 texel_size = 1.0 / vec3(imageSize(u_target));
    vec3 coarser = vec3(cascade_cell(cascades, u_level + 1, position_m), float((u_level + 1) * ENVELOPE_SLICES) + 0.5);
    for (int slice = 0; slice < ENVELOPE_SLICES; slice++) {
        vec2 value = vec2(max(column.depth_m[slice / 4][slice % 4], -3e4), column.raggedness[slice / 4][slice % 4]);
        vec2 next = textureLod(u_coarser, (coarser + vec3(0.0, 0.0, slice)) * texel_size, 0.0).rg;
        value = morph > 0.0 ? mix(value, next, morph) : value;
        imageStore(u_target, ivec3(cell, u_level * ENVELOPE_SLICES + slice), vec4(value, 0.0, 0.0));
    }
}
