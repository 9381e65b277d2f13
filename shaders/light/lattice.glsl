// The nested grids on which one layer is lit, and how light fades in it. passes/light/lattice.py lays them out.
// A volume stacks its levels along z. It holds values either at the middles of the slices or on the faces between.
#include "common/math.glsl"
#include "common/planet.glsl"
#include "common/cascades.glsl"

struct Lattice {
    Cascades cascades;
    vec2 focus_m;  // the map position about which the levels lie
    vec2 altitudes_m;  // base and top
    vec4 box_m;
    vec2 cells;  // along each side of a level, and from base to top
    float least_extent;  // leaves out the levels that are too fine to be seen
    float scaled;  // the share of the extinction that is left when the forward peak counts as unscattered
    float transport;  // the share that would spread light as far, were it scattered evenly
    float core;  // the share that turns light out of the beam's narrow core
    float fanning_m;  // the distance in which light that is scattered forward leaves the beam
};

const float BLEND_START = 0.75;  // the part of a level's reach at which it starts to give way to the next
const float FACE_MARGIN = 0.502;  // keeps a neighbouring level out of the filter

Lattice hoisted(Lattice lattice) {
    Cascades cascades = lattice.cascades;
    return Lattice(
        Cascades(
            HOIST(cascades.camera_cells), HOIST(cascades.corner_cells), HOIST(cascades.inverse_reach_per_m),
            HOIST(cascades.cell_m), HOIST(cascades.levels)),
        HOIST(lattice.focus_m), HOIST(lattice.altitudes_m), HOIST(lattice.box_m), HOIST(lattice.cells),
        HOIST(lattice.least_extent), HOIST(lattice.scaled), HOIST(lattice.transport), HOIST(lattice.core),
        HOIST(lattice.fanning_m));
}

vec3 lattice_cell_m(Lattice lattice, int level) {
    float slice_m = (lattice.altitudes_m.y - lattice.altitudes_m.x) / lattice.cells.y;
    return vec3(vec2(lattice.cascades.cell_m / cascade_shrink(level)), slice_m);
}

// Cell coordinates: middles are at halves.
vec3 lattice_cell(Lattice lattice, int level, vec3 position_m) {
    float height = (position_m.z - lattice.altitudes_m.x) / (lattice.altitudes_m.y - lattice.altitudes_m.x);
    return vec3(cascade_cell(lattice.cascades, level, position_m.xy - lattice.focus_m), height * lattice.cells.y);
}

vec3 lattice_position_m(Lattice lattice, int level, vec3 cell) {
    return vec3(
        lattice.focus_m + cascade_position_m(lattice.cascades, level, cell.xy),
        mix(lattice.altitudes_m.x, lattice.altitudes_m.y, cell.z / lattice.cells.y));
}

float lattice_extent(Lattice lattice, vec2 position_m) {
    return max(cascade_extent(lattice.cascades, position_m - lattice.focus_m), lattice.least_extent);
}

// The level to read, with the share of the next one as its fraction.
float blended_level(Cascades cascades, float extent) {
    int level = cascade_level(cascades, extent);
    return min(float(level) + ease(BLEND_START, 1.0, extent * cascade_shrink(level)), cascades.levels - 1.0);
}

vec3 stacked_place(vec2 side, float slice, float slices, int level, float levels) {
    return vec3(side, (float(level) * slices + clamp(slice, FACE_MARGIN, slices - FACE_MARGIN)) / (slices * levels));
}

vec3 middles_place(Lattice lattice, int level, vec3 cell) {
    return stacked_place(cell.xy / lattice.cells.x, cell.z, lattice.cells.y, level, lattice.cascades.levels);
}

vec3 faces_place(Lattice lattice, int level, vec3 cell) {
    float faces = lattice.cells.y + 1.0;
    return stacked_place(cell.xy / lattice.cells.x, cell.z + 0.5, faces, level, lattice.cascades.levels);
}
