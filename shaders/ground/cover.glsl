// What the land looks like at a point: fields, grass, trees, scree, rock and snow. Albedos are chosen by eye, within
// the measured ranges of such surfaces.
#include "ground/grain.glsl"
#include "ground/spot.glsl"
#include "ground/trees.glsl"

uniform float u_relief_cell_m;
uniform float u_snow_line_m;
uniform sampler2D u_land_colours;

const vec3 GRASS = vec3(0.07, 0.105, 0.028);
const vec3 DRY_GRASS = vec3(0.16, 0.145, 0.06);
const vec3 YOUNG_CROP = vec3(0.05, 0.1, 0.03);
const vec3 RIPE_CROP = vec3(0.29, 0.23, 0.1);
const vec3 SOIL = vec3(0.15, 0.11, 0.07);
const vec3 BROADLEAF = vec3(0.036, 0.062, 0.017);
const vec3 NEEDLES = vec3(0.02, 0.037, 0.017);
const vec3 ROCK = vec3(0.19, 0.18, 0.165);
const vec3 SCREE = vec3(0.26, 0.245, 0.22);
const vec3 SAND = vec3(0.3, 0.26, 0.19);
const vec3 SNOW = vec3(0.82, 0.84, 0.87);

struct Form {
    vec2 broad_slope;  // of the relief
    vec2 slope;  // with its rocks
    float hollow;  // positive in valleys, negative on ridges
    float rocks_m;
};

// Differences over a whole cell hide the creases between the relief's cells.
Form form_at(Site site, vec2 place_m, float footprint_m) {
    float wide_m = max(0.6 * u_relief_cell_m, footprint_m);
    float narrow_m = max(2.5, 0.7 * footprint_m);
    Form form = Form(vec2(0.0), vec2(0.0), 0.0, rocks_m(site, place_m));
    for (int i = 0; i < 4; i++) {
        vec2 way = vec2(i & 1, 1 - (i & 1)) * float((i & 2) - 1);
        float rise_m = site_at(place_m + wide_m * way).altitude_m - site.altitude_m;
        float knoll_m = land_heights_m.w * knoll(length(place_m + narrow_m * way));
        form.broad_slope += 0.5 * way * (rise_m / wide_m + knoll_m / narrow_m);
        form.slope += 0.5 * way * rocks_m(site, place_m + narrow_m * way) / narrow_m;
        form.hollow += (site_at(place_m + 3.0 * wide_m * way).altitude_m - site.altitude_m) / (6.0 * wide_m);
    }
    form.slope += form.broad_slope;
    return form;
}

struct Grains {
    vec4 vast;
    vec4 large;
    vec4 medium;
    vec4 small;
    vec4 fine;
    vec4 tiny;
};

// Skewing by altitude keeps the grain from being drawn out on cliffs; each size is turned so that none line up.
Grains grains_at(vec3 point_m, float footprint_m) {
    const mat2 TURN = mat2(0.8, 0.6, -0.6, 0.8);
    vec2 east_m = point_m.xy + vec2(0.7, 0.0) * point_m.z;
    vec2 north_m = point_m.xy - vec2(0.0, 0.7) * point_m.z;
    return Grains(
        grain(TURN * point_m.xy, 1300.0, footprint_m), grain(point_m.xy, 190.0, footprint_m),
        grain(east_m, 37.0, footprint_m), grain(north_m, 7.3, footprint_m), grain(east_m, 1.1, footprint_m),
        grain(TURN * north_m, 0.13, footprint_m));
}

vec3 wild_grass(Grains grains, float dryness) {
    dryness += 0.1 * grains.vast.x + 0.13 * grains.large.w + 0.1 * grains.medium.w + 0.1 * grains.small.w
        + 0.12 * grains.fine.w + 0.15 * grains.tiny.w;
    float shade = 0.06 * grains.medium.x + 0.07 * grains.small.x + 0.13 * grains.fine.x + 0.25 * grains.tiny.x;
    return mix(GRASS, DRY_GRASS, saturate(dryness)) * exp(shade);
}

vec3 field(Site site, Grains grains, float footprint_m) {
    Parcel parcel = parcel_at(site.bent_m);
    // The outlines repeat with the tile, but the crops do not.
    vec3 lot = unit_vec3(hash(ivec2(floor((site.bent_m - parcel.centre_offset_m) / FARMLAND_M + 0.013)), parcel.name));
    float arable = lot.x + 0.22 * (unit_float(parcel.district) - 0.5) - 0.9 * site.steepness;
    vec3 meadow = mix(GRASS * 1.1, DRY_GRASS * vec3(1.0, 1.15, 0.9), lot.y * lot.y);
    vec3 crop = arable < 0.42 ? meadow
        : arable < 0.62 ? mix(YOUNG_CROP, GRASS * 1.5, lot.y)
        : arable < 0.86 ? mix(DRY_GRASS * vec3(1.0, 1.15, 0.9), RIPE_CROP, sqrt(lot.y))
        : mix(SOIL, RIPE_CROP * vec3(0.9, 0.9, 1.3), lot.y * lot.y);
    float worked = step(0.42, arable);
    float swathes = grain(parcel.furrows_m * vec2(0.04, 1.0) + 900.0 * lot.yz, 14.0, footprint_m).x;
    crop *= exp(0.3 * (lot.z - 0.5) + 0.05 * worked * swathes + 0.05 * grains.large.x + 0.035 * grains.medium.x
        + 0.03 * grains.small.x + 0.06 * grains.fine.x + 0.2 * grains.tiny.x);
    crop = mix(crop, DRY_GRASS, saturate(0.1 + 0.1 * grains.large.w + 0.06 * grains.medium.w));
    float margin = saturate((3.0 - parcel.edge_m) / footprint_m + 0.5) * min(1.0, 6.0 / footprint_m);
    crop = mix(crop, 0.6 * GRASS, 0.8 * margin);
    return mix(crop, vec3(0.125, 0.135, 0.048), ramp(120.0, 500.0, footprint_m));
}

// A threshold on `x`, as sharp as the grain that still shows allows.
float patchy(float x, float footprint_m) { return saturate(0.5 + x / min(0.03 + 0.004 * footprint_m, 0.4)); }

Spot bare_ground(Site site, vec3 point_m, Grains grains, float footprint_m) {
    Form form = form_at(site, point_m.xy, footprint_m);
    float alpine = (point_m.z - u_tree_line_m) / 1000.0;
    vec3 albedo = wild_grass(grains, 0.3 + 0.5 * saturate(alpine + 0.3) - 0.5 * form.hollow);
    albedo = mix(albedo, field(site, grains, footprint_m), ease(0.4, 0.6, farmed(site)));
    vec2 bumps = 0.012 * grains.medium.yz + 0.025 * grains.small.yz + 0.05 * grains.fine.yz;
    float leafy = 1.0;
    float mottle = 0.07 * grains.large.x + 0.07 * grains.medium.x + 0.05 * grains.small.x + 0.03 * grains.fine.x;
    float steepness = length(form.slope);
#if RUGGED
    float scree = patchy(0.75 * alpine - 0.42 + 0.5 * form.hollow - 0.008 * form.rocks_m + 0.08 * grains.vast.w
        + 0.6 * mottle, footprint_m + 40.0);
    albedo = mix(albedo, SCREE * exp(0.1 * grains.large.w + 0.05 * grains.small.w + 0.2 * grains.fine.w), scree);
    float rock = patchy(steepness - 1.05 + 0.42 * clamp(alpine, -0.5, 1.0) - 0.3 * form.hollow + mottle, footprint_m);
    float beds = grain(vec2(0.07 * point_m.x, point_m.z + 0.25 * point_m.y + 9.0 * grains.large.x), 45.0, footprint_m).x;
    vec3 stone = ROCK * exp(0.13 * beds + 0.14 * grains.medium.w + 0.16 * grains.small.w + 0.15 * grains.fine.w
        + (0.1 * grains.vast.x + 0.07 * grains.large.w) * vec3(1.3, 1.0, 0.6));
    albedo = mix(albedo, stone, rock);
    bumps += rock * (0.2 * grains.medium.yz + 0.25 * grains.small.yz + 0.25 * grains.fine.yz);
    leafy = (1.0 - scree) * (1.0 - rock);
#endif
    float beach = ease(1.2, 0.5, point_m.z - u_water_level_m + 2.0 * mottle);
    albedo = mix(albedo, SAND * exp(mottle + 0.15 * grains.tiny.x), beach);
    // Snow lingers in hollows and on the shady side, and slides off cliffs.
    float cold = (point_m.z - u_snow_line_m) / 700.0 + 0.6 * form.hollow - 0.012 * form.rocks_m - 0.2 * form.slope.y;
    float snow = patchy(min(cold + 0.1 * grains.vast.x, 0.85 + 0.25 * saturate(cold) - steepness) + mottle, footprint_m);
    albedo = mix(albedo, SNOW, snow);
#if PAINTED_LAND
    vec3 srgb = textureLod(u_land_colours, point_m.xy * tiles_per_m + relief_origin_uv, 0.0).rgb;
    albedo = mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
    albedo *= exp(0.04 * grains.small.x + 0.08 * grains.fine.x + 0.15 * grains.tiny.x);
    leafy = snow = 0.0;
#endif
    vec3 normal = normalize(vec3(-mix(form.slope + bumps, mix(form.broad_slope, form.slope, 0.6), snow), 1.0));
    float sky = saturate(1.0 - 0.35 * max(form.hollow, 0.0) + 0.006 * min(form.rocks_m, 0.0));
    return Spot(0.0, normal, albedo, sky, leafy * (1.0 - snow) * (1.0 - beach), 0.0);
}

// `footprint_m` is the width of a pixel there.
Spot cover(vec3 point_m, vec3 view, float footprint_m) {
    footprint_m = max(footprint_m, 1e-3);
    Site site = site_at(point_m.xy);
    float above_m = point_m.z - ground_altitude_m(site, point_m.xy);
    float blur = tree_blur(footprint_m);
    Tree tree = tree_at(site, point_m.xy, above_m, blur);
    Grains grains = grains_at(point_m, footprint_m);
    Spot spot = bare_ground(site, point_m, grains, footprint_m);
    spot.sky *= 1.0 - 0.5 * ease(6.0, -6.0, tree.woods_m);
    spot.depth_m = clamp(above_m, 0.0, 1e3);

    vec3 leaves = mix(BROADLEAF, NEEDLES, tree.conifer) * exp(
        (fract(7.0 * tree.lot) - 0.5) * vec3(0.8, 0.55, 0.3) + 0.16 * grains.small.w + 0.3 * grains.fine.w
        + (0.12 * grains.large.w + 0.07 * grains.medium.w + 0.1 * grains.vast.w) * vec3(1.3, 1.0, 0.5));
    leaves = mix(leaves, SNOW, 0.15 * ramp(0.0, 400.0, point_m.z - u_snow_line_m));
    vec3 facing = vec3(tree.outward, mix(max(2.0 * tree.rise - 0.9, 0.1), 0.5, tree.conifer));
    facing.xy += 0.25 * grains.small.yz + 0.35 * grains.fine.yz + 0.08 * grains.medium.yz;
    facing = normalize(mix(normalize(facing), spot.normal - 0.35 * view, 0.3 + 0.7 * blur));
    float is_tree = float(tree.gap_m < above_m && above_m > 1.0);
    spot.albedo = min(mix(spot.albedo, leaves * (1.0 - 0.25 * blur), is_tree), 0.95);
    spot.normal = normalize(mix(spot.normal, facing, is_tree));
    spot.sky = mix(spot.sky, mix(0.35, 1.0, saturate(tree.rise)), is_tree);
    spot.leafy = max(spot.leafy, is_tree);
    return spot;
}
