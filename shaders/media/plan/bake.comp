// Fills one level of a layer's plan. Levels follow one another in the texture, and are made coarsest first.
#include "common/filter.glsl"
#include "common/cascades.glsl"
#include "media/plan/regions.glsl"
#include "media/plan/crowd.glsl"
#include PLAN_SHADER

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba32f) uniform writeonly image2D u_target;
uniform sampler2D u_coarser;
uniform Cascades u_medium_cascades;
uniform int u_level;
uniform float u_coverage;
uniform sampler2D u_amounts;  // the amount that gives each coverage
uniform sampler2D u_map;
uniform vec4 u_map_frame;  // scale and offset from a map position to the weather map
uniform vec4 u_home_m;  // the middle of where the coverage is as asked, and its radius; in w, how far it strays beyond

const float WEATHER_M = 30000.0;  // across a clearing or a bank
const float MORPH_START = 0.7;  // from here to its rim a level turns into the next, so that no seam shows

// Far away the weather is another: there are wide clearings and closed banks. The mean stays, near enough.
float strayed(float coverage, vec2 position_m) {
    float frequency = max(round(64.0 * u_size_m / WEATHER_M), 1.0) / 64.0;
    vec2 place = pattern_place(position_m);
    float weather = drifting_noise(place, frequency, 2.0 / 64.0, 21u) + 0.45 * drifting_noise(place, 2.0 * frequency + 1.0 / 64.0, 4.0 / 64.0, 22u);
    float odds = exp(u_home_m.w * ease(0.0, 0.6 * WEATHER_M, distance(position_m, u_home_m.xy) - u_home_m.z) * weather);
    return coverage * odds / (1.0 + coverage * (odds - 1.0));
}

float amount_at(vec2 position_m) {
    vec2 on_map = position_m * u_map_frame.xy + u_map_frame.zw;
    float coverage = strayed(u_coverage * fine_fetch(u_map, on_map).r, position_m);
#if AMONG_STORMS
    coverage = mix(coverage, 1.0, u_crowding * crowding_at(position_m));
#endif
    float entries = float(textureSize(u_amounts, 0).x);
    return fine_fetch(u_amounts, vec2((coverage * (entries - 1.0) + 0.5) / entries, 0.5)).r;
}

void main() {
    ivec2 cell = ivec2(gl_GlobalInvocationID.xy);
    ivec2 size = imageSize(u_target);
    Cascades cascades = u_medium_cascades;
    vec2 position_m = cascade_position_m(cascades, u_level, vec2(cell) + 0.5);
    vec4 plan = plan_at(position_m, amount_at(position_m));

    bool is_last = u_level == int(cascades.levels) - 1;
    float morph = is_last ? 0.0 : ease(MORPH_START, 0.97, cascade_extent(cascades, position_m) * cascade_shrink(u_level));
    vec2 coarser = cascade_cell(cascades, u_level + 1, position_m) + vec2(0.0, (u_level + 1) * size.x);
    vec4 next = fine_fetch(u_coarser, coarser / vec2(size));
    imageStore(u_target, cell + ivec2(0, u_level * size.x), morph > 0.0 ? mix(plan, next, morph) : plan);
}
