// What the lattice knows of a point's wider surroundings. Where its levels disagree, it is the least sure.
#include "light/field.glsl"
#include "light/gaps.glsl"

uniform sampler3D u_glow;
uniform vec2 u_altitudes_m[MEDIUM_COUNT];

struct Glow {
    float key;  // the radiance that the solve gave the key light, before the field's last step of transport
    float from_above;  // likewise, for unit radiance above the layer
    float depth;  // transport depth through a slice
};

struct Context {
    Glow own, coarser;
    float coarser_beam;  // the share of the beam that is left, on the next level
    float ground_sky;  // the share of the sky that the ground below sees
    vec2 overlap;  // of heights with another layer: as a share of this one's, and of that one's
};

Glow glow_at(int level, vec3 position_m) {
    const float EMPTY_DEPTH = 1e-4;
    vec4 glow = fine_fetch(u_glow, middles_place(u_lattice, level, lattice_cell(u_lattice, level, position_m)));
    return Glow(glow.r / (glow.a + EMPTY_DEPTH), glow.g / (glow.a + EMPTY_DEPTH), glow.a);
}

vec2 greatest_overlap() {
    vec2 own_m = u_lattice.altitudes_m, overlap = vec2(0.0);
    for (int other = 0; other < MEDIUM_COUNT; other++) {
        vec2 other_m = u_altitudes_m[other];
        float shared_m = other == u_layer ? 0.0 : min(other_m.y, own_m.y) - max(other_m.x, own_m.x);
        overlap = max(overlap, shared_m / max(vec2(own_m.y - own_m.x, other_m.y - other_m.x), 1e-3));
    }
    return overlap;
}

Context read_context(int level, vec3 position_m) {
    int coarser = min(level + 1, int(u_lattice.cascades.levels) - 1);
    return Context(
        glow_at(level, position_m), glow_at(coarser, position_m),
        saturate(read_shadow(u_lattice, u_shadow, coarser, position_m).passed),
        read_gap(u_downwelling, position_m.xy, 0.0).a, greatest_overlap());
}
