// Half a sweep of over-relaxation on the equation from exchange.comp. Columns alternate like a chessboard, and each is
// solved exactly (Thomas's algorithm), so that a deck of any thickness settles at once.
#include "light/lattice.glsl"
#define GROUP_COLUMNS ivec2(2, 8)
#define GROUP_SIZE 16
#include "light/column.glsl"

layout(rgba32f) uniform image3D u_state;
layout(rgba32f) uniform readonly image3D u_balance;
layout(rg32f) uniform readonly image3D u_upright;
layout(rgba16f) uniform image3D u_glow_out;
layout(rg16f) uniform readonly image3D u_spans;
uniform Lattice u_lattice;
uniform int u_level;
uniform int u_colour;
uniform float u_overshoot;

const float BRIGHTEST = 1000.0;  // keeps float16 finite

ivec2 toward(int side) { return (1 - (side & 2)) * ivec2(side & 1, ~side & 1); }

float in_series(float a, float b) { return 2.0 * a * b / max(a + b, 1e-20); }

void main() {
    // The chessboard is fixed in the drifting frame, as the cells are.
    Cascades cascades = u_lattice.cascades;
    ivec2 origin = ivec2(floor(cascades.camera_cells * cascade_shrink(u_level)) + cascades.corner_cells);
    ivec2 column = own_column().xy;
    column.x = 2 * column.x + ((column.y + origin.x + origin.y + u_colour) & 1);
    float overshoot = HOIST(u_overshoot);

    // Loads outside a volume give zero, and so an empty span.
    ivec2 span = ivec2(imageLoad(u_spans, ivec3(column, u_level)).rg);
    ivec2 neighbour_spans[4];
    for (int side = 0; side < 4; side++) {
        neighbour_spans[side] = ivec2(imageLoad(u_spans, ivec3(column + toward(side), u_level)).rg);
    }

    vec4 eliminated[MOST_SLICES];
    vec4 below = vec4(0.0);
    float to_below = 0.0;
    ivec3 cell = ivec3(column, min(span.x, span.y));
    float upright = imageLoad(u_upright, cell).r;
    do {
        float sideways = imageLoad(u_state, cell).a;
        vec4 balance = imageLoad(u_balance, cell);
        for (int side = 0; side < 4; side++) {
            vec4 neighbour = imageLoad(u_state, cell + ivec3(toward(side), 0));
            bool is_solved = cell.z >= neighbour_spans[side].x && cell.z < neighbour_spans[side].y;
            balance += is_solved ? in_series(sideways, neighbour.a) * vec4(neighbour.rgb, 1.0) : vec4(0.0);
        }
        float next_upright = cell.z + 1 < span.y ? imageLoad(u_upright, cell + ivec3(0, 0, 1)).r : 0.0;
        float to_above = in_series(upright, next_upright);
        float pivot = max(balance.a + to_above + to_below * (1.0 - below.a), 1e-12);
        below = vec4(balance.rgb + to_below * below.rgb, to_above) / pivot;
        eliminated[cell.z] = below;
        to_below = to_above;
        upright = next_upright;
    } while (++cell.z < span.y);

    vec3 solved = vec3(0.0);
    int slice = max(span.y, 1);
    do {
        cell.z = --slice;
        vec4 row = eliminated[slice];
        solved = row.rgb + row.a * solved;
        vec4 state = imageLoad(u_state, cell);
        imageStore(u_state, cell, vec4(mix(state.rgb, solved, overshoot), state.a));
#if PUBLISHES
        ivec3 texel = cell + ivec3(0, 0, u_level * int(u_lattice.cells.y));
        // Rays see the skin of a thick cell, not its middle.
        vec4 balance = imageLoad(u_balance, cell);
        vec3 seen = mix(solved, balance.rgb / max(balance.a, 1e-12), imageLoad(u_upright, cell).g);
        if (slice < span.y) {
            imageStore(u_glow_out, texel, imageLoad(u_glow_out, texel).a * vec4(clamp(seen, 0.0, BRIGHTEST), 1.0));
        }
#endif
    } while (slice > span.x);
}
