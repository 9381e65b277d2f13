// Cumulonimbus: the place in the nearest storm's tile, by how much it shrinks, and how its companions crowd there.
// Storms stand on a lattice, and take turns at the two simulated ones. Cell (0, 0) always has the first.
#include "media/plan/growth.glsl"
#include "media/plan/tower.glsl"

uniform vec2 u_storm_lives;  // of the two: whole lives gone by, and the share of this one
uniform float u_storm_tile;  // the side of a storm's tile, in cloud widths

const float STORM_FREQUENCY = 9.0 / 64.0;
const vec2 RIM_CELLS = vec2(0.385, 0.485);  // from a cell's middle: where a storm starts to wear away, and is gone
const vec2 CROWD_WIDTHS = vec2(1.1, 2.2);  // from the tower: where the crowd starts to thin, and where it ends

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    ivec2 cell = ivec2(floor(place * STORM_FREQUENCY + 0.5));
    ivec2 wrapped = cell & (PATTERN_PERIOD / 64 - 1);
    bool is_chosen = wrapped == ivec2(0);
    int which = (cell.x + cell.y) & 1;
    float life = u_storm_lives[which];
    uint born = hash(hash(wrapped, u_seed) + uint(life));
    vec3 site = is_chosen ? vec3(0.5, 0.5, -1.0) : unit_vec3(born);
    vec3 build = unit_vec3(hash(born)) - 0.5;

    vec2 in_cell = place * STORM_FREQUENCY - vec2(cell);
    vec2 offset = (in_cell - 0.2 * (site.xy - 0.5)) / STORM_FREQUENCY;
    vec2 downwind = normalize(u_grain + 0.25 * build.x * vec2(-u_grain.y, u_grain.x));
    vec2 along = vec2(dot(offset, downwind), sign(build.y) * dot(offset, vec2(-downwind.y, downwind.x)));
    along += 0.05 * drifting_pair(place, 0.75, 0.25, 1u);
    vec2 on_tile = STORM_TOWER_ON_TILE + along / (u_storm_tile * (1.0 + 0.25 * build.z + 0.5 * square(amount)));

    float age = fract(life);
    float strength = ease(0.0, 0.05, age) * ease(1.0, 0.8, age) * ease(0.0, 0.15, 2.0 * amount - 0.35 - site.z);
    strength *= ease(0.0, 0.06, amount);
    // Wear that rose by more than a metre in a metre would let rays leap into cloud.
    float rim = ramp(RIM_CELLS.x, RIM_CELLS.y, max(abs(in_cell.x), abs(in_cell.y)));
    float growth = WORN_AWAY * min((1.0 - strength) * (1.0 - 0.7 * strength) + 1.2 * rim * rim / (rim + 0.2), 1.0);

    // Companions crowd into the air that a storm draws in, most of all on some flanks.
    float crowding = strength * (1.0 - rim) * ease(CROWD_WIDTHS.y, CROWD_WIDTHS.x, length(offset) + 0.2 * drifting_noise(place, 0.375, 0.5, 3u));
    vec2 signs = vec2(which == 0 ? 1.0 : -1.0, build.y < 0.0 ? -1.0 : 1.0);
    return vec4(signs * max(on_tile + STORM_MARGIN, 0.01), u_size_m * growth, crowding);
}
