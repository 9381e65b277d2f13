// Finds how much of the key light feeds each column of a slab, and puts its exact response in place of the lattice's.
#include "light/others.glsl"
#include "light/slab.glsl"
#include "light/taps.glsl"
#include "media/medium.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform image3D u_response_out;
layout(r16f) uniform writeonly image3D u_slab_lit_out;
uniform Lattice u_lattice;
uniform int u_level;
uniform int u_layer;
uniform vec3 u_slab_from_base;  // for the three sources of walk.glsl
uniform vec3 u_slab_from_top;

const float SPREAD = 0.4;  // fudge factor: how far light wanders sideways, over the slab's thickness

// Taps lie around the column, at the depths where the beam is caught.
float unshaded_share(int level, vec3 top_m) {
    float thickness_m = u_lattice.altitudes_m.y - u_lattice.altitudes_m.x;
    float depth = max(u_lattice.scaled * u_medium_max_extinction_per_m * thickness_m / u_slab_sun_sine, 1e-2);
    float lit = 0.0;
    int tap = 0;
    do {
        float caught = (float(3 * tap % TAPS) + 0.5) / float(TAPS) * (1.0 - exp(-depth));
        vec3 offset = vec3(SPREAD * tap_offset(tap), log(1.0 - caught) / depth);
        lit += unshaded_by_others(u_lattice, level, top_m + thickness_m * offset, u_layer);
    } while (++tap < TAPS);
    return lit / float(TAPS);
}

void blend_response(ivec3 texel, vec3 exact) {
    imageStore(u_response_out, texel, vec4(mix(imageLoad(u_response_out, texel).rgb, exact, u_slab_share), 0.0));
}

void main() {
    ivec2 column = own_column().xy;
    int level = u_level + own_column().z;
    vec3 top_m = lattice_position_m(u_lattice, level, vec3(vec2(column) + 0.5, u_lattice.cells.y));
    float lit = unshaded_share(level, top_m);
    imageStore(u_slab_lit_out, ivec3(column, level), vec4(lit));
    vec3 sources = vec3(lit * slab_sun_gain(top_m.xy) * luminance(key_light(top_m)), 1.0, 1.0);
    blend_response(ivec3(column, 2 * level), sources * u_slab_from_base);
    blend_response(ivec3(column, 2 * level + 1), sources * u_slab_from_top);
}
