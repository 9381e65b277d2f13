// The height of the bare land. Places are metres east and north of the origin.
//
// One eroded tile covers the planet. A table of regions bends it and scales it, so that no two copies are alike.
#include "common/filter.glsl"
#include "common/math.glsl"
#include "common/planet.glsl"

#if HAS_TERRAIN
uniform sampler2D u_relief;  // `described` in relief.py
uniform sampler2D u_regions;  // `Relief.regions`
uniform sampler2D u_gullies;
uniform sampler2D u_crags;
uniform vec2 u_land_camera_m;  // the place of map position 0
uniform vec2 u_relief_size_m;
uniform vec2 u_relief_origin_uv;
uniform vec4 u_relief_heights_m;  // the floor; the relief's height at the origin, and far from it; the knoll
uniform float u_land_top_m;  // nothing is higher
uniform float u_land_slope;  // little of the relief is steeper
uniform float u_rockiness;
uniform float u_water_level_m;

const float REGION_TILES = 16.0;
const float REGION_CELLS = 256.0;
const float KNOLL_SLOPE = 0.4;
const float KNOLL_CAP_M = 14.0;  // the radius of its rounded top

vec2 tiles_per_m = 1.0 / HOIST(u_relief_size_m);
vec2 relief_origin_uv = HOIST(u_relief_origin_uv);
vec4 land_heights_m = HOIST(u_relief_heights_m);
float opening_per_m = 1.0 / max(4.2 * land_heights_m.z, 3000.0);
float knoll_per_m = KNOLL_SLOPE / (3.0 * max(land_heights_m.w, 1.0));

struct Site {
    float altitude_m;  // without the knoll and the rocks
    vec2 bent_m;  // the place as the regions bend it
    vec2 fall;  // the slope, at twice its angle
    float steepness;
    float openness;  // woods cover the land where this is below the share of forest
    float radius_m;  // from the origin
};

Site site_at(vec2 place_m) {
    vec2 tiles = place_m * tiles_per_m;
    vec4 region = fine_fetch(u_regions, tiles / REGION_TILES + 0.5 / REGION_CELLS);
    vec4 relief = fine_fetch(u_relief, tiles + region.xy + relief_origin_uv);
    float radius_m = length(place_m);
    float height_m = region.z * mix(land_heights_m.y, land_heights_m.z, ease(0.03, 1.0, radius_m * opening_per_m));
    vec2 fall = relief.zw * height_m * tiles_per_m.x;
    return Site(
        land_heights_m.x + height_m * relief.x, place_m + region.xy / tiles_per_m, fall, length(fall),
        relief.y + region.w, radius_m);
}

// 1 on top of the hill at the origin, and 0 from its foot on.
float knoll(float radius_m) {
    float rest = saturate(1.0 - (sqrt(square(radius_m) + square(KNOLL_CAP_M)) - KNOLL_CAP_M) * knoll_per_m);
    return rest * rest * rest;
}

float smooth_altitude_m(Site site) { return site.altitude_m + land_heights_m.w * knoll(site.radius_m); }

// Ribs and gullies that run down the slope, and crags where it is steep.
float rocks_m(Site site, vec2 place_m) {
#if RUGGED
    vec4 ways = max(vec4(site.fall, -site.fall), 0.0);
    float ribs = dot(ways, fine_fetch(u_gullies, place_m / 3100.0));
    float crags = fine_fetch(u_crags, place_m / 1900.0).r;
    float high = ramp(200.0, 1900.0, site.altitude_m - land_heights_m.x);
    float rough = ease(0.1, 0.7, site.steepness) * saturate(site.radius_m / 400.0) * u_rockiness;
    ribs *= (1.0 - 0.4 * crags) / max(site.steepness, 0.7);
    return rough * (ribs * (6.0 + 11.0 * high) + crags * (3.0 + 24.0 * high));
#else
    return 0.0;
#endif
}

float ground_altitude_m(Site site, vec2 place_m) { return smooth_altitude_m(site) + rocks_m(site, place_m); }

// Crags are steeper than the relief, so close above them a ray has less room than its height suggests.
float headroom_m(float above_m) {
#if RUGGED
    return max(above_m - 40.0, 0.55 * above_m);
#else
    return above_m;
#endif
}

// How fast a ray may close on the ground, for each metre that it goes.
float closing_rate(Site site, vec3 direction) {
    float near_knoll = saturate(2.0 - site.radius_m * knoll_per_m);
    float slope = u_land_slope * 0.8 + KNOLL_SLOPE * near_knoll;
    return max(slope * length(direction.xy) - direction.z, 0.01);
}
#endif
