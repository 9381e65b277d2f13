// What the land looks like at a point. Its albedos, and the weights of its grains, are fudge factors chosen by eye.
#include "ground/slopes.glsl"

const vec3 BROADLEAF = vec3(0.043, 0.059, 0.027);
const vec3 NEEDLES = vec3(0.021, 0.035, 0.022);
const vec3 FROSTED_TWIGS = vec3(0.085, 0.08, 0.085);
const vec3 WALLS = vec3(0.6, 0.56, 0.48);
const vec3 TILES = vec3(0.2, 0.095, 0.06);
const vec3 SLATES = vec3(0.1, 0.1, 0.11);

Spot foliage(Tree tree, Grains grains, vec3 point_m, vec3 view, vec3 ground_normal, float footprint_m) {
    float blur = tree_blur(footprint_m);
    vec4 twigs = 0.7 * lumps(point_m, 3.2, 0.6 * footprint_m) + lumps(point_m, 0.9, 0.6 * footprint_m)
        + lumps(point_m, 0.22, footprint_m);
    float stand = 0.12 * grains.large.w + 0.09 * grains.medium.w + 0.1 * grains.vast.w;
    vec3 tint = (fract(7.0 * tree.lot) - 0.5) * (1.0 - blur) * vec3(0.8, 0.55, 0.3) + stand * vec3(1.3, 1.0, 0.5);
    vec3 albedo = mix(BROADLEAF, NEEDLES, tree.conifer) * exp(tint + 0.22 * twigs.x);
    float outer = saturate(tree.rise + 0.25 * tree.bough);  // inner leaves lie in the shade of others
    float winter = ramp(-100.0, 200.0, point_m.z - u_snow_line_m);
    albedo = mix(albedo, FROSTED_TWIGS, winter * (1.0 - 0.7 * tree.conifer)) * mix(0.55, 1.05, outer);

    vec3 facing = vec3(tree.outward, mix(max(2.0 * tree.rise - 0.9, 0.1), 0.5, tree.conifer));
    facing -= 0.35 * twigs.yzw + vec3(0.12 * grains.medium.yz * blur, 0.0);
    facing = mix(normalize(facing), ground_normal - 0.35 * view, 0.3 + 0.7 * blur);
    return Spot(0.0, normalize(facing), albedo * (1.0 - 0.2 * blur), mix(0.3, 1.0, outer), 1.0, 0.0);
}

Spot building(Tree tree) {
    vec3 roof = fract(16.0 * tree.lot) < 0.5 ? TILES : SLATES;
    vec3 walls = WALLS * (0.5 + 0.5 * fract(4.0 * tree.lot));
    return Spot(0.0, tree.house_normal, tree.house_normal.z > 0.0 ? roof : walls, 0.9, 0.0, 0.0);
}

// `footprint_m` is the width of a pixel there.
Spot cover(vec3 point_m, vec3 view, float footprint_m) {
    footprint_m = max(footprint_m, 1e-3);
    Site site = site_at(point_m.xy);
    float above_m = point_m.z - ground_altitude_m(site, point_m.xy);
    Tree tree = tree_at(site, point_m, above_m, footprint_m);
    Grains grains = grains_at(point_m.xy, footprint_m);
    Spot spot = bare_ground(site, point_m, grains, footprint_m);
    float blade = sward(point_m.xy, view, spot.normal, footprint_m) - USUAL_BLADE;
    spot.albedo *= exp(spot.leafy * blade * vec3(1.9, 1.6, 1.7));
    spot.sky *= 1.0 - 0.5 * ease(6.0, -6.0, tree.woods_m);

    if (tree.gap_m < above_m && above_m > 0.5) {
        spot = tree.is_house ? building(tree) : foliage(tree, grains, point_m, view, spot.normal, footprint_m);
    }
    spot.albedo = min(spot.albedo, 0.95);
    spot.depth_m = clamp(above_m, 0.0, 1e3);
    return spot;
}
