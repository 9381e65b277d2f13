// Reads one layer's shadow volume. A texel holds the optical depth toward the key light, and the scaled transmittance.
#include "common/filter.glsl"
#include "light/lattice.glsl"
#include "light/shadow_fade.glsl"

const float SHADOW_TEXELS = 2.0;  // across a cell of the lattice

vec2 read_shadow(Lattice lattice, sampler3D shadow, int level, vec3 position_m) {
    return fine_fetch(shadow, faces_place(lattice, level, lattice_cell(lattice, level, position_m))).rg;
}

// Filtering transmittance keeps the edge of a shadow in its place; filtering depth would widen the shadow.
float edge_keeping_depth(Lattice lattice, vec2 shadow) {
    return shadow.y > 1e-4 ? -log(min(shadow.y, 1.0)) / lattice.scaled : shadow.x;
}

// How far the ray goes until it leaves the layer through its top or its base. The margin allows for rounding.
float distance_out_of(Lattice lattice, Ray ray) {
    float up_m = span_below(ray, lattice.altitudes_m.y + 0.01).y;
    return max(min(up_m, distance_down_to(ray, lattice.altitudes_m.x - 0.01)), 0.0);
}

// The fraction of the key light that the layer lets through to the ray's origin, blurred over at least `blur_m`.
float layer_shadow(Lattice lattice, sampler3D shadow, Ray to_key, float blur_m) {
    vec2 below_top_m = span_below(to_key, lattice.altitudes_m.y);
    vec2 in_box_m = span_within(to_key, lattice.box_m.xy, lattice.box_m.zw);
    float under_m = to_key.origin_m.z < lattice.altitudes_m.x ? span_below(to_key, lattice.altitudes_m.x).y : 0.0;
    float entry_m = max(max(below_top_m.x, in_box_m.x), under_m);
    bool enters = entry_m <= min(below_top_m.y, in_box_m.y);
    vec3 position_m = ray_point(to_key, min(entry_m, SHADOW_FADE_M.y));
    enters = enters && position_m.z > lattice.altitudes_m.x - 1.0;

    float extent = max(lattice_extent(lattice, position_m.xy), blur_m / lattice.cascades.cell_m);
    float level = blended_level(lattice.cascades, extent);
    float finer = read_shadow(lattice, shadow, int(level), position_m).y;
    float coarser = read_shadow(lattice, shadow, int(ceil(level)), position_m).y;
    return enters ? mix(mix(finer, coarser, fract(level)), 1.0, ramp(SHADOW_FADE_M.x, SHADOW_FADE_M.y, entry_m)) : 1.0;
}
