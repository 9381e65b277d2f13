// The ground under the trees: where grass gives way to scree, rock, sand and snow.
#include "common/srgb.glsl"
#include "ground/crops.glsl"
#include "ground/spot.glsl"
#include "ground/trees.glsl"

uniform float u_relief_cell_m;
uniform float u_snow_line_m;
uniform sampler2D u_land_colours;

const vec3 ROCK = vec3(0.15, 0.145, 0.138);
const vec3 SCREE = vec3(0.22, 0.21, 0.195);
const vec3 SAND = vec3(0.22, 0.195, 0.15);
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

// A threshold on `x`, softened with distance so that its edge does not shimmer.
float patchy(float x, float footprint_m) { return saturate(0.5 + x / min(0.1 + 0.012 * footprint_m, 0.35)); }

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
    vec4 blocks = 0.5 * lumps(upright_m, 130.0, footprint_m) + 0.45 * lumps(point_m, 43.0, footprint_m)
        + 0.7 * lumps(point_m, 16.0, footprint_m) + 0.7 * lumps(point_m, 5.3, footprint_m)
        + 0.6 * lumps(point_m, 1.6, footprint_m) + 0.5 * lumps(point_m, 0.4, footprint_m);
    blocks *= clamp(1.0 + 0.4 * grains.large.w, 0.4, 1.5);  // some faces are slabs
    float scree = patchy(0.8 * alpine - 0.5 + 0.5 * form.hollow - 0.012 * form.rocks_m + 0.08 * grains.vast.w
        + 0.4 * (steepness - 0.7) + 0.6 * mottle, footprint_m + 10.0);
    albedo = mix(albedo, SCREE * exp(0.1 * grains.large.w + 0.05 * grains.small.w + 0.2 * grains.fine.w), scree);
    float bare = steepness - 1.12 + 0.45 * clamp(alpine, -0.5, 1.0) - 0.35 * form.hollow + 0.004 * form.rocks_m;
    float rock = patchy(bare + 0.6 * mottle + 0.1 * blocks.x, footprint_m);
    float beds = grain(vec2(0.1 * point_m.x, point_m.z + 0.3 * point_m.y + 14.0 * grains.large.x), 60.0, footprint_m).x;
    vec3 stone = ROCK * exp(0.15 * beds + 0.17 * min(blocks.x, 0.8) + 0.1 * grains.medium.w
        + (0.13 * grains.vast.x + 0.08 * grains.large.w) * vec3(1.25, 1.0, 0.7));
    albedo = mix(albedo, stone, rock);
    bumps += mix(0.025, 0.26, rock) * blocks.yzw * saturate(2.0 * steepness);
    creased = rock * saturate(-0.3 * blocks.x);
    leafy = (1.0 - scree) * (1.0 - rock);
    // Snow finds the gullies and the ledges.
    steepness = mix(steepness, site.steepness, 0.45) + 0.009 * form.rocks_m
        + 0.07 * (blocks.x + blocks.w * saturate(steepness));
#endif
    float beach = ease(0.7, 0.2, point_m.z - u_water_level_m + 2.0 * mottle + 0.5 * grains.vast.w);
    albedo = mix(albedo, SAND * exp(mottle + 0.15 * grains.tiny.x), beach);
    // Snow lingers in hollows and on the shady side, and slides off cliffs.
    float cold = (point_m.z - u_snow_line_m) / 700.0 + 0.6 * form.hollow - 0.012 * form.rocks_m - 0.2 * form.slope.y;
    float held = 0.8 + 0.25 * saturate(cold) - steepness;
    float snow = patchy(min(cold + 0.1 * grains.vast.x, held) + 0.5 * mottle, footprint_m);
    albedo = mix(albedo, SNOW, snow);
#if PAINTED_LAND
    albedo = srgb_decoded(textureLod(u_land_colours, point_m.xy * tiles_per_m + relief_origin_uv, 0.0).rgb);
    albedo *= exp(0.04 * grains.small.x + 0.08 * grains.fine.x + 0.15 * grains.tiny.x);
    leafy = snow = 0.0;
#endif
    bumps -= normal * dot(bumps, normal);
    vec2 drifts = 0.015 * grains.medium.yz + 0.02 * grains.small.yz + 0.025 * grains.fine.yz + 0.03 * grains.tiny.yz;
    vec3 snow_normal = normalize(vec3(-mix(form.broad_slope, form.slope, 0.6) - drifts, 1.0));
    normal = normalize(mix(normal - bumps, snow_normal, 0.9 * snow));
    float sky = saturate(1.0 - 0.35 * max(form.hollow, 0.0) - 0.5 * creased + 0.006 * min(form.rocks_m, 0.0));
    return Spot(0.0, normal, albedo, sky, leafy * (1.0 - snow) * (1.0 - beach), 0.0);
}
