// Blurs one layer's response by as much as its light spreads on the way to the ground, onto the grid of the gaps.
#include "common/filter.glsl"
#include "light/lattice.glsl"
#include "light/taps.glsl"
#include "light/column.glsl"

layout(rgba32f) uniform writeonly image3D u_spread_out;  // for each level and layer: base, top
uniform sampler3D u_response;
uniform Lattice u_lattice;
uniform Cascades u_gap_cascades;
uniform int u_layer;
uniform int u_layer_count;

// Rounding must not pass for absorption: between snow and a thick deck it would be multiplied many times.
vec4 conserving(vec3 response) {
    float kept = response.g + response.b;
    return vec4(response.r, response.gb / mix(1.0, kept, ramp(0.01, 0.005, abs(kept - 1.0))), 0.0);
}

// In a slice's very middle: a thick deck lets through less than any share of its top's light that crept in.
vec3 read_response(vec2 side, float slice, int level, float levels) {
    return fine_fetch(u_response, vec3(side, (float(2 * level) + slice) / (2.0 * levels))).rgb;
}

void main() {
    Lattice lattice = hoisted(u_lattice);
    ivec2 column = own_column().xy;
    int gap_level = own_column().z;
    vec2 centre_m = cascade_position_m(u_gap_cascades, gap_level, vec2(column) + 0.5);
    float radius_m = spread_m(lattice.altitudes_m, u_gap_cascades.cell_m / cascade_shrink(gap_level));
    vec3 base = vec3(0.0);
    vec3 top = vec3(0.0);
    int read = 0;
    do {
        vec3 position_m = vec3(centre_m + radius_m * tap_offset(read / 2), 0.0);
        float extent = max(lattice_extent(lattice, position_m.xy), TAP_BLUR * radius_m / lattice.cascades.cell_m);
        float level = blended_level(lattice.cascades, extent);
        int whole = int((read & 1) == 0 ? level : ceil(level));
        float share = ((read & 1) == 0 ? 1.0 - fract(level) : fract(level)) / float(TAPS);
        vec2 side = lattice_cell(lattice, whole, position_m).xy / lattice.cells.x;
        base += share * read_response(side, 0.5, whole, lattice.cascades.levels);
        top += share * read_response(side, 1.5, whole, lattice.cascades.levels);
    } while (++read < 2 * TAPS);
    int slice = 2 * (gap_level * u_layer_count + u_layer);
    imageStore(u_spread_out, ivec3(column, slice), conserving(base));
    imageStore(u_spread_out, ivec3(column, slice + 1), conserving(top));
}
