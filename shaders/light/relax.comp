// Half a sweep of over-relaxation on the equation from exchange.comp. Columns alternate like a chessboard, and each is
// solved exactly (Thomas's algorithm), so that a deck of any thickness settles at once.
#include "light/lattice.glsl"

layout(local_size_x = 2, local_size_y = 8) in;
layout(rgba32f) uniform image3D u_state;
layout(rgba32f) uniform readonly image3D u_balance;
layout(r32f) uniform readonly image3D u_upright;
layout(rgba16f) uniform image3D u_glow_out;
uniform Lattice u_lattice;
uniform int u_level;
uniform int u_colour;
uniform float u_overshoot;
uniform bool u_is_last;

float in_series(float a, float b) { return 2.0 * a * b / max(a + b, 1e-20); }

void main() {
    // The chessboard is fixed in the drifting frame, as the cells are.
    ivec2 origin = ivec2(floor(u_lattice.cascades.camera_cells * cascade_shrink(u_level)) + u_lattice.cascades.corner_cells);
    ivec2 column = ivec2(gl_GlobalInvocationID.xy);
    column.x = 2 * column.x + ((column.y + origin.x + origin.y + u_colour) & 1);
    int slices = int(u_lattice.cells.y);
    float overshoot = HOIST(u_overshoot);

    vec4 eliminated[MOST_SLICES];
    vec4 below = vec4(0.0);
    float to_below = 0.0;
    float upright = imageLoad(u_upright, ivec3(column, 0)).r;
    int slice = 0;
    do {
        // Loads outside the volume give zero, so no light is conducted there.
        ivec3 cell = ivec3(column, slice);
        float sideways = imageLoad(u_state, cell).a;
        vec4 balance = imageLoad(u_balance, cell);
        for (int side = 0; side < 4; side++) {
            vec4 neighbour = imageLoad(u_state, cell + (1 - (side & 2)) * ivec3(side & 1, ~side & 1, 0));
            balance += in_series(sideways, neighbour.a) * vec4(neighbour.rgb, 1.0);
        }
        float next_upright = imageLoad(u_upright, cell + ivec3(0, 0, 1)).r;
        float to_above = in_series(upright, next_upright);
        float pivot = max(balance.a + to_above + to_below * (1.0 - below.a), 1e-12);
        below = vec4(balance.rgb + to_below * below.rgb, to_above) / pivot;
        eliminated[slice] = below;
        to_below = to_above;
        upright = next_upright;
    } while (++slice < slices);

    vec3 solved = vec3(0.0);
    do {
        ivec3 cell = ivec3(column, --slice);
        solved = eliminated[slice].rgb + eliminated[slice].a * solved;
        vec4 state = imageLoad(u_state, cell);
        state.rgb = mix(state.rgb, solved, overshoot);
        if (state.a > 0.0) {
            imageStore(u_state, cell, state);
        }
        ivec3 texel = cell + ivec3(0, 0, u_level * slices);
        float depth = imageLoad(u_glow_out, texel).a;
        if (u_is_last && depth > 0.0) {
            imageStore(u_glow_out, texel, depth * vec4(clamp(solved, 0.0, 1000.0), 1.0));
        }
    } while (slice > 0);
}
