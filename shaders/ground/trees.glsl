// Trees. A tile of packed crowns offers a tree everywhere; it stands if its trunk is in a wood or a hedge.
#include "ground/parcels.glsl"
#include "ground/terrain.glsl"

uniform sampler2D u_crowns;  // `_crowns` in tables.py
uniform sampler2D u_hedges;
uniform float u_forest;
uniform float u_fields;
uniform float u_tree_line_m;

const float CROWN_TILE_M = 400.0;
const float CROWN_REACH_M = CROWN_TILE_M / 16.0;
const float CROWN_RADIUS_M = 6.0;  // a usual one
const float TALLEST_TREE_M = 24.0;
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
    float share = wood_settings.x * 1.5 - 0.25;
    return max((site.openness - mix(min(share, wood_settings.x), max(share, wood_settings.x), square(wood_settings.x)))
        * 330.0, (site.steepness - 1.05) * 100.0);
}

struct Tree {
    float gap_m;  // to the leaves; negative among them
    float clear_m;  // no leaves are nearer than this sideways
    float rise;  // of the point, from 0 at the foot to 1 at the top
    vec2 outward;  // from the trunk, in crown radii
    float lot;  // the tree's own random number
    float conifer;  // 0 or 1
    float woods_m;  // to a wood or hedge; negative in a wood
};

// The nearest tree to a point `above_m` over the ground. As `blur` goes to 1, trees merge into an even canopy.
Tree tree_at(Site site, vec2 place_m, float above_m, float blur) {
    vec4 crown = textureLod(u_crowns, blur < 1.0 ? place_m / CROWN_TILE_M : vec2(0.0), 0.0);
    crown = mix(crown, vec4(0.3, 0.5, 0.5, 0.5), blur);
    vec2 to_trunk_m = (2.0 * crown.yz - 1.0) * CROWN_REACH_M;
    float hedge_m = textureLod(u_hedges, (site.bent_m + to_trunk_m) / FARMLAND_M, 0.0).r;
    hedge_m = max(hedge_m, -20.0) + 60.0 * (1.0 - farmed(site));
    float barren = barren_m(site);
    float woods_m = max(min(hedge_m, forest_m(site)), barren);

    float lot = crown.w;
    float conifer = step(lot, (site.altitude_m - wood_settings.z) / 900.0 + 1.35);
    float stands_m = woods_m - 1.5 - 13.0 * lot * lot * lot;
    float height_m = mix(11.0, TALLEST_TREE_M, saturate(0.5 * fract(3.0 * lot) - woods_m / 50.0 + 0.1))
        * (0.6 + 0.4 * saturate(-barren / 40.0));
    float rise = above_m / height_m;
    float radii = 2.0 * crown.x;
    float round_gap = length(vec2(radii, (rise - 0.52) * 2.1)) - 1.0;
    float cone_gap = max(radii + rise - 1.05, 0.05 - rise);
    float crown_gap_m = max(mix(round_gap, cone_gap, conifer) * CROWN_RADIUS_M, stands_m);
    // Lower trees fill the gaps of a wood.
    float thicket_gap_m = max(woods_m + 4.0, above_m - height_m * mix(0.6 - 0.3 * conifer - 0.15 * radii, 0.8, blur));
    return Tree(
        min(crown_gap_m, thicket_gap_m), woods_m - 20.0, rise, -to_trunk_m / max(length(to_trunk_m), 0.1) * radii, lot,
        conifer, woods_m);
}

float tree_blur(float footprint_m) { return ramp(5.0, 16.0, footprint_m); }
