// The density of one volumetric layer, shared by the shadow, light, march and path shaders.
// Every name that belongs to one medium holds `medium_` or `MEDIUM_`, so that a shader can hold renamed copies.
#include "common/math.glsl"
#include "common/planet.glsl"
#include "media/probe.glsl"

uniform vec2 u_medium_altitudes_m;  // there is no cloud below x or above y
uniform vec4 u_medium_box_m;  // nor outside these map positions: low corner, high corner
uniform vec2 u_medium_velocity_m_per_s;
uniform float u_medium_max_extinction_per_m;
uniform float u_medium_detail_m;  // the finest scale on which the extinction changes

// Extinction per metre in x, leaving out detail finer than the footprint. In y, a distance within which there is no
// cloud, or 0 or less: tighter than medium_clearance_m, and only a good estimate.
vec2 medium_sample(vec3 position_m, float footprint_m);

// Extinction per metre, averaged over a cell of that size about the position. Smooth, and cheaper than a sample.
float medium_mean_extinction(vec3 position_m, float cell_m);

// A distance within which there is no cloud, or 0 or less. Cheaper than a sample.
float medium_clearance_m(vec3 position_m);

float medium_extinction(vec3 position_m, float footprint_m) { return medium_sample(position_m, footprint_m).x; }

#include MEDIUM_SHADER

// A distance in x, within which the extinction stays below the share in y of its greatest.
#ifndef MEDIUM_HAS_THINNESS
vec2 medium_thinness(vec3 position_m) { return vec2(0.0, 1.0); }
#endif

// For a medium that knows no depth, its density stands in.
#ifndef MEDIUM_HAS_PROBE
Probe medium_probe(vec3 position_m, float footprint_m, float cell_m, bool has_eddies) {
    float extinction_per_m = has_eddies ? medium_extinction(position_m, footprint_m) : medium_mean_extinction(position_m, cell_m);
    float fullness = sqrt(extinction_per_m / (u_medium_max_extinction_per_m + 1e-20));
    float depth_m = cell_m * (0.5 * fullness - 0.2);
    return Probe(extinction_per_m, extinction_per_m, depth_m, depth_m, 0.0, 0.0);
}
#endif
