// Reads one layer's shadow volume.
//
// Close behind a cloud, light that it has scattered forward still counts as part of the beam. Farther on, that light
// has fanned out, and only the beam's narrow core is left: so a thin cloud casts a deep shadow. fan.comp follows the rest.
#include "common/filter.glsl"
#include "light/lattice.glsl"
#include "light/shadow_fade.glsl"

const float SHADOW_TEXELS = 2.0;  // across a cell of the lattice

struct Shadow {
    float depth;  // optical, toward the key light
    float passed;  // the transmittance, with the scaled extinction
    float near_depth;  // in which cloud counts for less with each `fanning_m` of its distance
    float core;  // the transmittance of the core
};

Shadow as_shadow(vec4 texel) { return Shadow(texel.r, texel.g, texel.b, texel.a); }

Shadow shadow_in_cell(Lattice lattice, sampler3D shadow, int level, vec3 cell) {
    return as_shadow(fine_fetch(shadow, faces_place(lattice, level, cell)));
}

vec4 shadow_texel(Lattice lattice, sampler3D shadow, int level, vec3 position_m) {
    return fine_fetch(shadow, faces_place(lattice, level, lattice_cell(lattice, level, position_m)));
}

Shadow read_shadow(Lattice lattice, sampler3D shadow, int level, vec3 position_m) {
    return as_shadow(shadow_texel(lattice, shadow, level, position_m));
}

// Filtering transmittance keeps the edge of a shadow in its place; filtering depth would widen the shadow.
float edge_keeping_depth(Lattice lattice, Shadow shadow) {
    return shadow.passed > 1e-4 ? -log(min(shadow.passed, 1.0)) / lattice.scaled : shadow.depth;
}

// The share of the depth that is near, for a point `gap_m` farther from the light than where the shadow was read.
float near_share(Lattice lattice, Shadow shadow, float gap_m) {
    return saturate((shadow.near_depth + 1e-6) / (shadow.depth + 1e-6)) * exp(-gap_m / lattice.fanning_m);
}

// The transmittance of a share of a depth.
float partly(float transmittance, float share) { return exp2(share * log2(clamp(transmittance, 1e-20, 1.0))); }

// How far the ray goes until it leaves the layer through its top or its base. The margin allows for rounding.
float distance_out_of(Lattice lattice, Ray ray) {
    float up_m = span_below(ray, lattice.altitudes_m.y + 0.01).y;
    return max(min(up_m, distance_down_to(ray, lattice.altitudes_m.x - 0.01)), 0.0);
}

// The fraction of the key light that the layer lets through to the ray's origin, blurred over at least `blur_m`: in x
// with all that it scatters forward, and in y without what has fanned out by then.
vec2 layer_shadow(Lattice lattice, sampler3D shadow, Ray to_key, float blur_m) {
    vec2 below_top_m = span_below(to_key, lattice.altitudes_m.y);
    vec2 in_box_m = span_within(to_key, lattice.box_m.xy, lattice.box_m.zw);
    float under_m = to_key.origin_m.z < lattice.altitudes_m.x ? span_below(to_key, lattice.altitudes_m.x).y : 0.0;
    float entry_m = max(max(below_top_m.x, in_box_m.x), under_m);
    bool enters = entry_m <= min(below_top_m.y, in_box_m.y);
    vec3 position_m = ray_point(to_key, min(entry_m, SHADOW_FADE_M.y));
    enters = enters && position_m.z > lattice.altitudes_m.x - 1.0;

    float extent = max(lattice_extent(lattice, position_m.xy), blur_m / lattice.cascades.cell_m);
    float level = blended_level(lattice.cascades, extent);
    vec4 finer = shadow_texel(lattice, shadow, int(level), position_m);
    vec4 coarser = shadow_texel(lattice, shadow, int(ceil(level)), position_m);
    Shadow found = as_shadow(mix(finer, coarser, fract(level)));
    float near = near_share(lattice, found, max(entry_m, 0.0));
    vec2 lit = vec2(found.passed, min(partly(found.passed, near) * partly(found.core, 1.0 - near), found.passed));
    return enters ? mix(lit, vec2(1.0), ramp(SHADOW_FADE_M.x, SHADOW_FADE_M.y, entry_m)) : vec2(1.0);
}
