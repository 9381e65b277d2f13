// Where the air's four constituents lie: molecules, low haze, high haze and ozone.
#include "common/math.glsl"
#include "common/planet.glsl"

const float AIR_TOP_M = 100000.0;

// Each integrates to 1 from the ground up.
vec4 air_densities_per_m(float altitude_m) {
    vec2 falling = exp(-max(altitude_m, 0.0) / vec2(AIR_SCALE_HEIGHT_M, HAZE_SCALE_HEIGHT_M));
    vec2 offset = (altitude_m - vec2(13000.0, 23000.0)) / vec2(20000.0, 19000.0);
    vec2 humps = max(1.0 - offset * offset, 0.0);
    return vec4(falling, humps * humps) / vec4(AIR_SCALE_HEIGHT_M, HAZE_SCALE_HEIGHT_M, 20470.0, 20267.0);
}

// The sine of the horizon's elevation.
float horizon_sine(float altitude_m) {
    return -sqrt(altitude_m * (altitude_m + 2.0 * PLANET_RADIUS_M)) / (altitude_m + PLANET_RADIUS_M);
}

// From 0 to 1 between the centres of a table's first and last texels.
vec2 table_uv(vec2 unit, vec2 size) { return (0.5 + unit * (size - 1.0)) / size; }

vec2 table_unit(vec2 texel, vec2 size) { return (texel - 0.5) / (size - 1.0); }
