// Reads the light that far clouds have scattered forward, from fan.comp. It is smooth, so a texel spans two cells.
#include "common/filter.glsl"
#include "light/lattice.glsl"

uniform sampler3D u_fan;

// As shares of the key light.
struct Fan {
    vec2 own;  // from this layer: with the transport extinction, and with the scaled one
    float others;
};

// Texels keep to the even cells of the drifting frame, so that they hold still as the lattice shifts.
vec2 fan_shift_cells(Lattice lattice, int level) {
    return vec2(ivec2(floor(lattice.cascades.camera_cells * cascade_shrink(level)) + lattice.cascades.corner_cells) & 1);
}

Fan read_fan(Lattice lattice, int level, vec3 cell) {
    vec2 side = 0.5 * (cell.xy + fan_shift_cells(lattice, level)) / vec2(textureSize(u_fan, 0).xy);
    float height = 0.5 + float(FAN_HEIGHTS - 1) * cell.z / lattice.cells.y;
    vec3 fan = fine_fetch(u_fan, stacked_place(side, height, float(FAN_HEIGHTS), level, lattice.cascades.levels)).rgb;
    return Fan(fan.xy, fan.z);
}
