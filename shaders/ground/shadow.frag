// For each column of air: the altitude up to which the terrain shades it, and how far off the ridge that does so is.
#include "common/cascades.glsl"
#include "ground/terrain.glsl"

uniform Cascades u_terrain_grid;
uniform int u_terrain_shadow_cells;
uniform vec3 u_key_direction;

out vec2 shadow_m;

const int STEPS = 128;

void main() {
    int level = int(gl_FragCoord.y) / u_terrain_shadow_cells;
    vec2 cell = gl_FragCoord.xy - vec2(0.0, level * u_terrain_shadow_cells);
    vec2 position_m = cascade_position_m(u_terrain_grid, level, cell);
    vec3 toward = local_direction(u_key_direction, position_m);
    toward /= max(length(toward.xy), 1e-3);
    Ray ray = Ray(vec3(position_m + u_land_camera_m, 0.0), toward);

    float first_m = u_terrain_grid.cell_m / cascade_shrink(level);
    float distance_m = first_m;
    float top_m = HOIST(u_land_top_m);
    float run = 1.0 / (0.7 * u_land_slope + max(toward.z, 0.0) + 0.01);
    shadow_m = vec2(-1e5, 0.0);
    for (int i = 0; i < STEPS; i++) {
        vec3 point_m = ray_point(ray, distance_m);
        float shaded_m = smooth_altitude_m(site_at(point_m.xy)) - point_m.z;
        shadow_m = shaded_m > shadow_m.x ? vec2(shaded_m, distance_m) : shadow_m;
        // No ridge can rise into the shadow's top sooner than the land's slope allows.
        distance_m += max((shadow_m.x - shaded_m) * run, 0.025 * distance_m + 0.3 * first_m);
        if (top_m - point_m.z < shadow_m.x || distance_m > 1.5e5) break;
    }
}
