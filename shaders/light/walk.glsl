// Walks a ray through a layer's lattice in steps that double, reading coarser levels as they lengthen.
//
// The solve is linear and cloud is grey, so it runs on three sources at once and colours them afterwards. A texel of
// `u_glow` holds the radiance that its cell scatters: in r from the key light's luminance, in g from a sky of unit
// mean radiance, and in b from unit radiance below. They are multiplied by a, the transport depth across a slice.
#include "light/lattice.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_glow;
uniform vec4 u_directions[DIRECTIONS];  // in pairs, up and opposite; in w, the share of the beam scattered back along it
uniform sampler2D u_sky_shape;  // the sky's radiance from each direction over its mean

const int MOST_STEPS = 8;

Lattice lattice = hoisted(u_lattice);

struct Walk {
    vec3 start_m;
    vec3 direction;
    float end_m;  // where the ray leaves the layer
    float at_m;
    float step_m;
    float widest_m;  // the longest step that the level can take
    int level;
    int steps;
};

Walk start_walk(int level, vec3 start_m, vec3 direction) {
    vec3 cell_m = lattice_cell_m(lattice, level);
    float end_m = ((direction.z > 0.0 ? lattice.altitudes_m.y : lattice.altitudes_m.x) - start_m.z) / direction.z;
    float step_m = 0.5 / length(direction / cell_m);
    return Walk(start_m, direction, max(end_m, 0.0), 0.0, step_m, 2.5 * cell_m.x / length(direction.xy), level, 0);
}

// Returns where to read the step's middle, and in w its length in slices.
vec4 take_step(inout Walk walk) {
    bool widens = walk.step_m > walk.widest_m && float(walk.level + 1) < lattice.cascades.levels;
    walk.level += int(widens);
    walk.widest_m *= widens ? 2.0 : 1.0;
    float length_m = min(walk.step_m, walk.end_m - walk.at_m);
    vec3 middle_m = walk.start_m + walk.direction * (walk.at_m + 0.5 * length_m);
    walk.at_m += walk.step_m;
    walk.step_m *= 2.0;
    walk.steps++;
    vec3 place = middles_place(lattice, walk.level, lattice_cell(lattice, walk.level, middle_m));
    return vec4(place, length_m / lattice_cell_m(lattice, 0).z);
}

bool goes_on(Walk walk) { return walk.at_m < walk.end_m && walk.steps < MOST_STEPS; }

vec3 sky_shape(int direction) { return texelFetch(u_sky_shape, ivec2(direction, 0), 0).rgb; }
