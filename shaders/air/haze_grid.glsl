// The haze table holds the air's light and transmittance from the camera, by azimuth, elevation and distance.
// Rows run outward from the horizon on both sides and are never blended across it. Slices run from the camera to the
// ground or a ceiling; one more holds what lies beyond. A second stack of slices holds the transmittance.
// passes/air/haze_grid.py lays it out.
#include "common/math.glsl"
#include "common/planet.glsl"

uniform float u_haze_altitude_m;
uniform float u_haze_horizon_rad;
uniform vec2 u_haze_heading;
uniform vec4 u_haze_column_warp;  // of the angle from the heading
uniform vec4 u_haze_row_warps[2];  // of the root of the angle from the horizon: below, above
uniform float u_haze_rows_below;
uniform vec3 u_haze_size;

const float HAZE_CEILING_M = 15000.0;  // what stands higher gets the haze of this altitude, most of all there is

// A warp has x cells a unit everywhere, and y more between z and w.
float warp_cells(vec4 warp, float value) { return warp.x * value + warp.y * (clamp(value, warp.z, warp.w) - warp.z); }

float warp_value(vec4 warp, float cells) {
    float inside = clamp((cells - warp.x * warp.z) / (warp.x + warp.y), 0.0, warp.w - warp.z);
    return (cells - warp.y * inside) / warp.x;
}

// The root of the ray's parabola, in a form that stays finite along the horizon.
float haze_end_m(vec3 direction, bool below) {
    float height_m = below ? u_haze_altitude_m : max(HAZE_CEILING_M - u_haze_altitude_m, 3000.0);
    float bend = dot(direction.xy, direction.xy) * (2.0 / PLANET_RADIUS_M) * (below ? -height_m : height_m);
    return 2.0 * height_m / (sqrt(max(square(direction.z) + bend, 0.0)) + (below ? -direction.z : direction.z));
}

// Slices are even within this distance, and grow in proportion beyond it.
float haze_even_m() { return 2000.0 + u_haze_altitude_m; }

vec3 haze_place(vec3 direction, float distance_m) {
    vec2 level = vec2(dot(direction.xy, u_haze_heading), dot(direction.xy, vec2(u_haze_heading.y, -u_haze_heading.x)));
    float turn_rad = atan(level.y, level.x + 1e-20);
    float column = 0.5 * u_haze_size.x + sign(turn_rad) * warp_cells(u_haze_column_warp, abs(turn_rad));

    float height_rad = atan(direction.z, length(level)) - u_haze_horizon_rad;
    bool below = height_rad < 0.0;
    float rows = 0.5 + warp_cells(below ? u_haze_row_warps[0] : u_haze_row_warps[1], sqrt(abs(height_rad)));

    float end_m = haze_end_m(direction, below);
    float share = log2(1.0 + distance_m / haze_even_m()) / max(log2(1.0 + end_m / haze_even_m()), 1e-6);
    float slice = distance_m >= NO_HIT_M ? u_haze_size.z - 0.5 : 0.5 + saturate(share) * (u_haze_size.z - 2.0);
    return vec3(column, u_haze_rows_below + (below ? -rows : rows), slice) / (u_haze_size * vec3(1.0, 1.0, 2.0));
}

// The direction through a cell's centre.
vec3 haze_direction(vec2 cell, out bool below) {
    float columns = cell.x - 0.5 * u_haze_size.x;
    float turn_rad = sign(columns) * warp_value(u_haze_column_warp, abs(columns));
    below = cell.y < u_haze_rows_below;
    float root = warp_value(below ? u_haze_row_warps[0] : u_haze_row_warps[1], abs(cell.y - u_haze_rows_below) - 0.5);
    float elevation_rad = u_haze_horizon_rad + (below ? -root : root) * root;
    vec2 level = cos(turn_rad) * u_haze_heading + sin(turn_rad) * vec2(u_haze_heading.y, -u_haze_heading.x);
    return vec3(cos(elevation_rad) * level, sin(elevation_rad));
}
