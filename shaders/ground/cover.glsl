// What the land looks like at a point: fields, grass, trees, scree, rock and snow. Albedos are chosen by eye, within
// the measured ranges of such surfaces.
#include "ground/grain.glsl"
#include "ground/spot.glsl"
#include "ground/trees.glsl"

uniform sampler3D u_lumps;
uniform float u_relief_cell_m;
uniform float u_snow_line_m;
uniform sampler2D u_land_colours;

const vec3 GRASS = vec3(0.061, 0.081, 0.034);
const vec3 DRY_GRASS = vec3(0.125, 0.118, 0.066);
const vec3 YOUNG_CROP = vec3(0.046, 0.069, 0.032);
const vec3 RIPE_CROP = vec3(0.205, 0.175, 0.1);
const vec3 SOIL = vec3(0.11, 0.092, 0.068);
const vec3 BROADLEAF = vec3(0.043, 0.059, 0.027);
const vec3 NEEDLES = vec3(0.021, 0.035, 0.022);
const vec3 ROCK = vec3(0.15, 0.145, 0.138);
const vec3 SCREE = vec3(0.22, 0.21, 0.195);
const vec3 SAND = vec3(0.3, 0.26, 0.19);
const vec3 WALLS = vec3(0.6, 0.56, 0.48);
const vec3 TILES = vec3(0.2, 0.095, 0.06);
const vec3 SLATES = vec3(0.1, 0.1, 0.11);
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

// Each size is turned, so that none line up.
Grains grains_at(vec2 place_m, float footprint_m) {
    const mat2 TURN = mat2(0.8, 0.6, -0.6, 0.8);
    vec2 turned_m = TURN * place_m;
    return Grains(
        grain(turned_m, 1300.0, footprint_m), grain(place_m, 190.0, footprint_m), grain(turned_m, 37.0, footprint_m),
        grain(place_m, 7.3, footprint_m), grain(turned_m, 1.1, footprint_m), grain(place_m, 0.13, footprint_m));
}

// As `grain`, but solid, for cliffs and crowns: a value and its slope. `size_m` is the width of a lump.
vec4 lumps(vec3 point_m, float size_m, float footprint_m) {
    const mat3 TURN = mat3(0.6, 0.48, 0.64, -0.8, 0.36, 0.48, 0.0, -0.8, 0.6);
    float shown = saturate(1.25 - 1.7 * footprint_m / size_m);
    vec4 found = shown * textureLod(u_lumps, shown > 0.0 ? TURN * point_m / (12.0 * size_m) : vec3(0.0), 0.0);
    return vec4(found.x, found.yzw * TURN);
}

vec3 wild_grass(Grains grains, float dryness) {
    dryness += 0.1 * grains.vast.x + 0.13 * grains.large.w + 0.1 * grains.medium.w + 0.1 * grains.small.w
        + 0.12 * grains.fine.w + 0.15 * grains.tiny.w;
    float shade = 0.06 * grains.medium.x + 0.07 * grains.small.x + 0.13 * grains.fine.x + 0.08 * grains.tiny.x;
    return mix(GRASS, DRY_GRASS, saturate(dryness)) * exp(shade);
}

vec3 field(Site site, Grains grains, float footprint_m) {
    Parcel parcel = parcel_at(site.bent_m);
    // The outlines repeat with the tile, but the crops do not.
    vec3 lot = unit_vec3(hash(ivec2(floor((site.bent_m - parcel.centre_offset_m) / FARMLAND_M + 0.013)), parcel.name));
    float arable = lot.x + 0.22 * (unit_float(parcel.district) - 0.5) - 0.9 * site.steepness;
    vec3 meadow = mix(GRASS * 1.1, DRY_GRASS * vec3(1.0, 1.15, 0.9), lot.y * lot.y);
    vec3 crop = arable < 0.48 ? meadow
        : arable < 0.68 ? mix(YOUNG_CROP, GRASS * 1.5, lot.y)
        : arable < 0.92 ? mix(DRY_GRASS * vec3(1.0, 1.15, 0.9), RIPE_CROP, sqrt(lot.y))
        : mix(SOIL, RIPE_CROP * vec3(0.9, 0.9, 1.3), lot.y * lot.y);
    float worked = step(0.48, arable);
    float swathes = grain(parcel.furrows_m * vec2(0.04, 1.0) + 900.0 * lot.yz, 14.0, footprint_m).x;
    float tracks = saturate(1.0 - abs(mod(parcel.furrows_m.y, 21.0) - 10.5) / max(footprint_m, 0.9))
        * ramp(5.0, 0.5, footprint_m) * step(9.0, parcel.edge_m);  // a tractor's
    crop *= exp(0.3 * (lot.z - 0.5) + worked * (0.06 * swathes - 0.35 * tracks) + 0.06 * grains.large.x
        + 0.05 * grains.medium.x + (0.07 - 0.04 * worked) * grains.small.x + 0.06 * grains.fine.x + 0.08 * grains.tiny.x);
    crop = mix(crop, DRY_GRASS, saturate(0.14 + 0.12 * grains.large.w + 0.1 * grains.medium.w + 0.05 * grains.small.w));
    float margin = saturate((3.0 - parcel.edge_m) / footprint_m + 0.5) * min(1.0, 6.0 / footprint_m);
    crop = mix(crop, 0.6 * GRASS, 0.8 * margin);
    return mix(crop, vec3(0.102, 0.11, 0.06), ramp(120.0, 500.0, footprint_m));
}

// A threshold on `x`, as sharp as the grain that still shows allows.
float patchy(float x, float footprint_m) { return saturate(0.5 + x / min(0.03 + 0.004 * footprint_m, 0.4)); }

Spot bare_ground(Site site, vec3 point_m, Grains grains, float footprint_m) {
    Form form = form_at(site, point_m.xy, footprint_m);
    float alpine = (point_m.z - u_tree_line_m) / 1000.0;
    vec3 albedo = wild_grass(grains, 0.3 + 0.5 * saturate(alpine + 0.3) - 0.5 * form.hollow);
    albedo = mix(albedo, field(site, grains, footprint_m), ease(0.4, 0.6, farmed(site)));
    vec3 bumps = vec3(0.012 * grains.medium.yz + 0.025 * grains.small.yz + 0.05 * grains.fine.yz, 0.0);
    float leafy = 1.0;
    float mottle = 0.07 * grains.large.x + 0.06 * grains.medium.x + 0.04 * grains.small.x + 0.02 * grains.fine.x;
    vec3 normal = normalize(vec3(-form.slope, 1.0));
    float steepness = length(form.slope);
    float creased = 0.0;
#if RUGGED
    // Rock breaks into upright buttresses, and those into blocks.
    vec3 upright_m = point_m * vec3(1.0, 1.0, 0.55);
    vec4 blocks = 0.5 * lumps(upright_m, 130.0, footprint_m) + 0.6 * lumps(upright_m, 43.0, footprint_m)
        + 0.7 * lumps(point_m, 16.0, footprint_m) + 0.7 * lumps(point_m, 5.3, footprint_m)
        + 0.6 * lumps(point_m, 1.6, footprint_m) + 0.5 * lumps(point_m, 0.4, footprint_m);
    float scree = patchy(0.8 * alpine - 0.5 + 0.5 * form.hollow - 0.012 * form.rocks_m + 0.08 * grains.vast.w
        + 0.4 * (steepness - 0.7) + 0.6 * mottle, footprint_m + 40.0);
    albedo = mix(albedo, SCREE * exp(0.1 * grains.large.w + 0.05 * grains.small.w + 0.2 * grains.fine.w), scree);
    float bare = steepness - 1.12 + 0.45 * clamp(alpine, -0.5, 1.0) - 0.35 * form.hollow + 0.004 * form.rocks_m;
    float rock = patchy(bare + 0.6 * mottle + 0.1 * blocks.x, footprint_m);
    float beds = grain(vec2(0.1 * point_m.x, point_m.z + 0.3 * point_m.y + 14.0 * grains.large.x), 60.0, footprint_m).x;
    vec3 stone = ROCK * exp(0.1 * beds + 0.17 * min(blocks.x, 0.8) + 0.1 * grains.medium.w
        + (0.13 * grains.vast.x + 0.08 * grains.large.w) * vec3(1.25, 1.0, 0.7));
    albedo = mix(albedo, stone, rock);
    bumps += mix(0.025, 0.26, rock) * blocks.yzw * saturate(2.0 * steepness);
    creased = rock * saturate(-0.3 * blocks.x);
    leafy = (1.0 - scree) * (1.0 - rock);
    // Snow finds the gullies and the ledges.
    steepness = mix(steepness, site.steepness, 0.45) + 0.009 * form.rocks_m + 0.07 * (blocks.x + blocks.w * saturate(steepness));
#endif
    float beach = ease(1.2, 0.5, point_m.z - u_water_level_m + 2.0 * mottle);
    albedo = mix(albedo, SAND * exp(mottle + 0.15 * grains.tiny.x), beach);
    // Snow lingers in hollows and on the shady side, and slides off cliffs.
    float cold = (point_m.z - u_snow_line_m) / 700.0 + 0.6 * form.hollow - 0.012 * form.rocks_m - 0.2 * form.slope.y;
    float snow = patchy(min(cold + 0.1 * grains.vast.x, 0.8 + 0.25 * saturate(cold) - steepness) + 0.5 * mottle, footprint_m);
    albedo = mix(albedo, SNOW, snow);
#if PAINTED_LAND
    vec3 srgb = textureLod(u_land_colours, point_m.xy * tiles_per_m + relief_origin_uv, 0.0).rgb;
    albedo = mix(srgb / 12.92, pow((srgb + 0.055) / 1.055, vec3(2.4)), step(0.04045, srgb));
    albedo *= exp(0.04 * grains.small.x + 0.08 * grains.fine.x + 0.15 * grains.tiny.x);
    leafy = snow = 0.0;
#endif
    bumps -= normal * dot(bumps, normal);
    normal = normalize(mix(normal - bumps, normalize(vec3(-mix(form.broad_slope, form.slope, 0.6), 1.0)), 0.9 * snow));
    float sky = saturate(1.0 - 0.35 * max(form.hollow, 0.0) - 0.5 * creased + 0.006 * min(form.rocks_m, 0.0));
    return Spot(0.0, normal, albedo, sky, leafy * (1.0 - snow) * (1.0 - beach), 0.0);
}

// How high up a blade the eye meets the sward, from 0 to 1, found by looking down through level slices of it.
float sward(vec2 place_m, vec3 view, vec3 normal, float footprint_m) {
    const int SLICES = 20;
    const float TALL_M = 0.16;
    vec2 back_m = -view.xy * TALL_M / max(-dot(view, normal), 0.15);
    float shown = ramp(0.12, 0.02, footprint_m);
    float shift = unit_float(hash(ivec2(place_m * 300.0), 1u));  // hides the slices
    float met = 0.0;
    for (int i = SLICES; i > 0; i--) {
        float rise = (float(i) - shift) / float(SLICES);
        vec2 blade_m = place_m + back_m * rise;
        vec4 clump = grain(blade_m, 0.35, footprint_m);
        float tuft = 0.45 + 0.12 * clump.x + 0.26 * grain(blade_m + 0.02 * rise * clump.yz, 0.03, 0.35 * footprint_m).w;
        met = max(met, tuft > rise ? rise : 0.0);
        if (met > 0.0 || shown == 0.0) break;
    }
    return mix(0.7, met, shown);
}

// `footprint_m` is the width of a pixel there.
Spot cover(vec3 point_m, vec3 view, float footprint_m) {
    footprint_m = max(footprint_m, 1e-3);
    Site site = site_at(point_m.xy);
    float above_m = point_m.z - ground_altitude_m(site, point_m.xy);
    float blur = tree_blur(footprint_m);
    Tree tree = tree_at(site, point_m, above_m, footprint_m);
    Grains grains = grains_at(point_m.xy, footprint_m);
    Spot spot = bare_ground(site, point_m, grains, footprint_m);
    float blade = sward(point_m.xy, view, spot.normal, footprint_m) - 0.7;
    spot.albedo *= exp(spot.leafy * blade * vec3(1.9, 1.6, 1.7));
    spot.sky *= 1.0 - 0.5 * ease(6.0, -6.0, tree.woods_m);
    spot.depth_m = clamp(above_m, 0.0, 1e3);

    vec4 twigs = 0.7 * lumps(point_m, 3.2, 0.6 * footprint_m) + lumps(point_m, 0.9, 0.6 * footprint_m)
        + lumps(point_m, 0.22, footprint_m);
    vec3 leaves = mix(BROADLEAF, NEEDLES, tree.conifer) * exp(
        (fract(7.0 * tree.lot) - 0.5) * vec3(0.8, 0.55, 0.3) + 0.22 * twigs.x
        + (0.12 * grains.large.w + 0.07 * grains.medium.w + 0.1 * grains.vast.w) * vec3(1.3, 1.0, 0.5));
    leaves *= mix(0.55, 1.05, saturate(tree.rise + 0.25 * tree.bough));  // deep leaves lie in the shade of others
    leaves = mix(leaves, SNOW, 0.15 * ramp(0.0, 400.0, point_m.z - u_snow_line_m));
    vec3 facing = vec3(tree.outward, mix(max(2.0 * tree.rise - 0.9, 0.1), 0.5, tree.conifer));
    facing -= 0.35 * twigs.yzw + vec3(0.12 * grains.medium.yz * blur, 0.0);
    facing = normalize(mix(normalize(facing), spot.normal - 0.35 * view, 0.3 + 0.7 * blur));
    float is_tree = float(tree.gap_m < above_m && above_m > 1.0);
    spot.albedo = min(mix(spot.albedo, leaves * (1.0 - 0.25 * blur), is_tree), 0.95);
    spot.normal = normalize(mix(spot.normal, facing, is_tree));
    spot.sky = mix(spot.sky, mix(0.3, 1.0, saturate(tree.rise + 0.2 * tree.bough)), is_tree);
    spot.leafy = max(spot.leafy, is_tree);

    float is_house = is_tree * tree.house;
    vec3 roof = fract(16.0 * tree.lot) < 0.5 ? TILES : SLATES;
    spot.albedo = mix(spot.albedo, tree.house_normal.z > 0.0 ? roof : WALLS * (0.5 + 0.5 * fract(4.0 * tree.lot)), is_house);
    spot.normal = mix(spot.normal, tree.house_normal, is_house);
    spot.sky = mix(spot.sky, 0.9, is_house);
    spot.leafy *= 1.0 - is_house;
    return spot;
}
