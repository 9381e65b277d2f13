// Trees. A tile of packed crowns offers a tree everywhere; it stands if its trunk is in a wood or a hedge.
#include "common/filter.glsl"
#include "ground/parcels.glsl"
#include "ground/terrain.glsl"

#if HAS_TERRAIN
uniform sampler2D u_crowns;  // `_crowns` in tables.py
uniform sampler3D u_boughs;
uniform sampler2D u_hedges;
uniform float u_forest;
uniform float u_fields;
uniform float u_tree_line_m;

const float CROWN_TILE_M = 400.0;
const float CROWN_REACH_M = CROWN_TILE_M / 16.0;
const float CROWN_RADIUS_M = 6.0;  // a usual one
const float BOUGH_TILE_M = 42.0;
const float TALLEST_TREE_M = 24.0;
const float HEDGE_REACH_M = 6.0;  // a trunk this near to a hedge belongs to it
const float HAMLETS_FROM_M = 1200.0;  // their houses are too plain to be seen from nearer
const float CLEARING_M = 330.0;  // about the origin, so that no tree blocks the view

vec4 wood_settings = HOIST(vec4(u_forest, u_fields, u_tree_line_m, u_water_level_m));

// How far the land is farmed, 0 to 1.
float farmed(Site site) {
    return wood_settings.y * saturate(min(
        min(4.5 - 14.0 * site.steepness, (wood_settings.z - 450.0 - site.altitude_m) / 100.0),
        (site.radius_m - CLEARING_M) / 60.0 + 1.0));
}

// Roughly how far it is to land where trees can grow at all; negative on it.
float barren_m(Site site) {
    float too_high_m = 0.25 * (site.altitude_m - wood_settings.z + 350.0 * (site.openness - 0.4));
    float too_wet_m = 8.0 * (wood_settings.w + 1.0 - smooth_altitude_m(site));
    return max(max(too_high_m, too_wet_m), CLEARING_M * (1.0 + 0.5 * site.openness) - site.radius_m);
}

// Roughly how far it is to forest; negative in it.
float forest_m(Site site) {
    float share = wood_settings.x;
    share += 0.3 * (ramp(0.85, 1.0, share) - ramp(0.08, 0.0, share));  // the ends mean all and none
#if RUGGED
    share -= 0.7 * share * wood_settings.y * ramp(0.35, 0.1, site.steepness);  // valley floors are cleared first
#endif
    return max((site.openness - share) * 330.0, (site.steepness - 1.05) * 100.0);
}

float hedge_distance_m(vec2 bent_m) { return max(fine_fetch(u_hedges, bent_m / FARMLAND_M).r, -20.0); }

float tree_blur(float footprint_m) { return ramp(6.0, 18.0, footprint_m); }

struct Tree {
    float gap_m;  // to the leaves; negative among them
    float rise;  // of the point, from 0 at the foot to 1 at the top
    vec2 outward;  // from the trunk, in crown radii
    float lot;  // the tree's own random number, higher for wider trees
    float conifer;  // 0 or 1, or their share in a merged canopy
    float woods_m;  // to a wood or hedge; negative in a wood
    float bough;  // positive on clumps of leaves, negative between them
    bool is_house;  // whether one stands in its place
    vec3 house_normal;
};

// A house with a gabled roof: the gap to it, and the normal of its nearest face.
vec4 house_at(vec2 offset_m, float above_m, float lot) {
    vec2 along = lot > 0.75 ? vec2(0.96, 0.28) : vec2(-0.6, 0.8);
    vec2 across = vec2(-along.y, along.x);
    vec2 local_m = vec2(dot(offset_m, along), dot(offset_m, across));
    vec4 gable = vec4(abs(local_m.x) - 6.0 * lot - 0.5, sign(local_m.x) * along, 0.0);
    vec4 wall = vec4(abs(local_m.y) - 3.8, sign(local_m.y) * across, 0.0);
    vec4 roof = vec4(0.8 * (above_m - 7.0) + 0.6 * abs(local_m.y), 0.6 * wall.yz, 0.8);
    vec4 side = gable.x > wall.x ? gable : wall;
    return side.x > roof.x ? side : roof;
}

// The nearest tree to a point `above_m` over the ground. With distance trees lose their boughs, and then merge.
Tree tree_at(Site site, vec3 point_m, float above_m, float footprint_m) {
    float near = ramp(4.0, 1.5, footprint_m);
    float blur = tree_blur(footprint_m);
    vec4 crown = textureLod(u_crowns, blur < 1.0 ? site.bent_m / CROWN_TILE_M : vec2(0.0), 0.0);
    vec2 to_trunk_m = (2.0 * crown.yz - 1.0) * CROWN_REACH_M;
    float lot = crown.w;
    float chance = mix(fract(8.0 * lot), 0.5, blur);
    float girth = mix(lot, 0.5, blur);

    float unfarmed_m = 60.0 * (1.0 - farmed(site));
    float hedge_m = hedge_distance_m(site.bent_m + to_trunk_m * (1.0 - blur)) + unfarmed_m;
    float barren = barren_m(site);
    float woods_m = max(min(hedge_m, forest_m(site) + 14.0 * (chance - 0.5)), barren + 50.0 * (chance - 0.8));

    float conifers = saturate((site.altitude_m - wood_settings.z) / 800.0 + 1.6);
    float conifer = mix(step(fract(4.0 * lot) + 1e-3, conifers), conifers, blur);
    float grown = saturate(1.0 - 0.2 * woods_m + 1.2 * (chance - 0.6));  // most of a hedge is bushes
    float height_m = mix(4.5, 7.0 + 8.0 * girth + 3.0 * (chance + conifer + saturate(-0.1 * woods_m)), grown)
        * (0.6 + 0.4 * saturate(-barren / 40.0));
    float rise = above_m / height_m;
    float bough = near * fine_fetch(u_boughs, near > 0.0 ? point_m / BOUGH_TILE_M : vec3(0.0)).r;
    float radii = mix(2.0 * crown.x, 0.6, blur) * mix(1.1 + 0.9 * girth, 1.0, grown);
    float round_m = (length(vec2(radii, (rise - 0.45) * 1.9)) - 0.98) * CROWN_RADIUS_M - 0.75 * bough;
    float cone_m = (radii + rise - 1.05) * CROWN_RADIUS_M - 0.4 * bough;
    float gap_m = max(mix(round_m, cone_m, conifer), woods_m - HEDGE_REACH_M * (1.0 - 0.55 * blur));

    // Lower trees fill the gaps of a wood, and a clipped hedge those between its bushes.
    gap_m = min(gap_m, max(woods_m + 6.0, above_m - bough - height_m * mix(0.5 - 0.2 * conifer, 0.8, blur)));
    float widening_m = 0.5 * min(footprint_m, 4.0) - 3.0 * blur;  // or the long steps of far rays would jump it
    vec2 from_hedge_m = vec2(max(hedge_distance_m(site.bent_m) - widening_m, 0.0) + unfarmed_m, above_m);
    gap_m = min(gap_m, max(length(from_hedge_m) - 4.0 - 0.6 * bough, barren));

    // Hamlets lie along the lanes of the most open farmland. Their houses shrink away as trees merge.
    bool is_house = fract(8.0 * lot) < 4.0 * site.openness - 3.2 && lot > 0.5 && blur < 0.8 && barren < -50.0
        && woods_m > 0.0 && hedge_m < HEDGE_REACH_M + 4.0 && site.radius_m > HAMLETS_FROM_M;
    vec4 house = house_at(-to_trunk_m, above_m, lot);
    vec2 outward = -to_trunk_m / max(length(to_trunk_m), 0.1) * radii;
    return Tree(
        is_house ? house.x + 5.0 * blur : gap_m, rise, outward, lot, conifer, woods_m, bough, is_house, house.yzw);
}
#endif
