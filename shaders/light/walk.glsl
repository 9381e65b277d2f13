// Walks a ray through a layer's lattice in steps that double, reading coarser levels as they lengthen.
//
// The solve is linear and cloud is grey, so it runs on three sources at once and colours them afterwards. A texel of
// `u_glow` holds the radiance that its cell scatters: in r from the key light's luminance, in g from a sky of unit
// mean radiance, and in b from unit radiance below. They are multiplied by a, the transport depth across a slice.
#include "common/filter.glsl"
#include "light/lattice.glsl"

uniform Lattice u_lattice;
uniform sampler3D u_glow;
// In pairs, up and opposite. In w, how strongly the beam is scattered back along each.
uniform vec4 u_directions[DIRECTIONS];
uniform sampler2D u_surroundings;

const float MOST_GROWTH = 128.0;  // eight steps
const float LONGEST_CELLS = 2.5;  // of a step; a longer one moves up a level

Lattice lattice = hoisted(u_lattice);

// Lengths are in slices. Sideways places are fractions of the level's side, so that a step needs little arithmetic.
struct Walk {
    vec3 start;
    vec3 direction;
    vec2 camera_cells;  // on the level
    float level;
    float end;  // where the ray leaves the layer
    float at;
    float stride;
    float last_stride;
};

float per_cell = 1.0 / lattice.cells.x;
float per_stacked_slice = 1.0 / (lattice.cells.y * lattice.cascades.levels);

Walk start_walk(int level, vec3 cell, vec3 direction) {
    vec3 cell_m = lattice_cell_m(lattice, level);
    direction.xy *= cell_m.z / cell_m.x;
    float end = ((direction.z > 0.0 ? lattice.cells.y : 0.0) - cell.z) / direction.z;
    float stride = 0.5 * inversesqrt(dot(direction, direction));
    vec3 to_place = vec3(per_cell, per_cell, 1.0);
    vec2 camera_cells = lattice.cascades.camera_cells * cascade_shrink(level);
    return Walk(
        cell * to_place, direction * to_place, camera_cells, float(level), end, 0.0, stride, MOST_GROWTH * stride);
}

// Returns where to read the step's middle, and in w its length.
vec4 take_step(inout Walk walk) {
    float squared_cells = dot(walk.direction.xy, walk.direction.xy) * square(walk.stride * lattice.cells.x);
    if (squared_cells > square(LONGEST_CELLS) && walk.level + 1.0 < lattice.cascades.levels) {
        vec2 shift = 0.5 * (floor(walk.camera_cells) - lattice.cascades.corner_cells) - floor(0.5 * walk.camera_cells);
        walk.start.xy = 0.5 * walk.start.xy + shift * per_cell;
        walk.direction.xy *= 0.5;
        walk.camera_cells *= 0.5;
        walk.level += 1.0;
    }
    float taken = min(walk.stride, walk.end - walk.at);
    vec3 middle = walk.start + walk.direction * (walk.at + 0.5 * taken);
    walk.at += walk.stride;
    walk.stride *= 2.0;
    float slice = walk.level * lattice.cells.y + clamp(middle.z, FACE_MARGIN, lattice.cells.y - FACE_MARGIN);
    return vec4(middle.xy, slice * per_stacked_slice, taken);
}

bool goes_on(Walk walk) { return walk.at < walk.end && walk.stride <= walk.last_stride; }

// See surroundings.frag. `height` runs from 0 at the base to 1 at the top.
vec3 surrounding(int direction, float height) {
    vec2 texel = vec2(direction, height * float(SURROUNDING_HEIGHTS - 1)) + 0.5;
    return fine_fetch(u_surroundings, texel / vec2(DIRECTIONS + 1, SURROUNDING_HEIGHTS)).rgb;
}

// What the three sources send in along a direction.
vec3 from_outside(int direction) {
    return (direction & 1) == 0 ? vec3(0.0, luminance(texelFetch(u_surroundings, ivec2(direction, SURROUNDING_HEIGHTS / 2), 0).rgb), 0.0) : vec3(0.0, 0.0, 1.0);
}
