// How the companions of storms crowd round them; see plan/storms.glsl.
#include "common/cascades.glsl"
#include "common/filter.glsl"

#if AMONG_STORMS
uniform sampler2D u_storm_plan;
uniform Cascades u_storm_cascades;
uniform float u_crowding;  // the share of clear sky that is filled beside a storm

// 1 beside a storm, and 0 far from any.
float crowding_at(vec2 position_m) {
    int level = cascade_level(u_storm_cascades, cascade_extent(u_storm_cascades, position_m));
    vec2 size = vec2(textureSize(u_storm_plan, 0));
    vec2 texel = cascade_cell(u_storm_cascades, level, position_m) + vec2(0.0, float(level) * size.x);
    return fine_fetch(u_storm_plan, texel / size).w;
}
#endif
