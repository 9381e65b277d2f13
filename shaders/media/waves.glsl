// Gravity waves on a layer: two trains, each strongest in regions of its own. Where they overlap, their crests fork.
#include "common/math.glsl"

uniform vec4 u_medium_waves[2];  // the wave vector in turns a metre, the phase, and the strength
uniform vec4 u_medium_regions;  // 1 / the deviation of the plan's warp; the rest is the form's own

vec4 medium_waves[2] = vec4[](HOIST(u_medium_waves[0]), HOIST(u_medium_waves[1]));
vec4 medium_regions = HOIST(u_medium_regions);

const vec2 MEDIUM_MOIST_TURNS = vec2(0.07, 0.11);  // by which moisture bends crests. With more they close into rings.

// The warp doubles as slow noise, of deviation 1.
vec2 medium_slow(vec4 plan) { return plan.xy * medium_regions.x; }

// `jostle` is by how many turns the cells push the crests of weak waves aside.
float medium_wave(vec2 place_m, vec4 plan, float jostle) {
    vec2 slow = medium_slow(plan);
    vec2 turns = vec2(dot(place_m, medium_waves[0].xy), dot(place_m, medium_waves[1].xy));
    turns += vec2(medium_waves[0].z, medium_waves[1].z) + vec2(0.5, 0.8) * slow + MEDIUM_MOIST_TURNS * plan.z + jostle / max(0.5 * medium_waves[0].w, 1.0);
    // Each train has its own regions: where both ran, they would weave a lattice.
    vec2 presence = vec2(1.0, 0.7) * clamp(vec2(0.6, 0.1) + vec2(0.9, -1.1) * (slow.y - 0.35 * slow.x), 0.0, 1.0);
    vec2 lift = sin(2.0 * PI * turns);
    return dot(lift - 0.4 * (lift * lift - 0.5), presence * vec2(medium_waves[0].w, medium_waves[1].w));
}
