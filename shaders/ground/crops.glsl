// Grass and fields.
#include "ground/grain.glsl"
#include "ground/parcels.glsl"
#include "ground/terrain.glsl"

const vec3 GRASS = vec3(0.061, 0.081, 0.034);
const vec3 DRY_GRASS = vec3(0.125, 0.118, 0.066);
const vec3 YOUNG_CROP = vec3(0.046, 0.069, 0.032);
const vec3 RIPE_CROP = vec3(0.205, 0.175, 0.1);
const vec3 SOIL = vec3(0.11, 0.092, 0.068);
const vec3 MEAN_FIELD = vec3(0.1, 0.107, 0.056);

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
    float arable = lot.x + 0.22 * (unit_float(parcel.district) - 0.5) - 0.9 * site.steepness
        + 0.09 * grain(site.bent_m - parcel.centre_offset_m, 7000.0, 0.0).x;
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
        + 0.05 * grains.medium.x + (0.07 - 0.04 * worked) * grains.small.x + 0.06 * grains.fine.x);
    crop = mix(crop, DRY_GRASS, saturate(0.14 + 0.12 * grains.large.w + 0.1 * grains.medium.w + 0.05 * grains.small.w));
    float margin = saturate((3.0 - parcel.edge_m) / footprint_m + 0.5) * min(1.0, 6.0 / footprint_m);
    crop = mix(crop, 0.6 * GRASS, 0.6 * margin);
    return mix(crop, MEAN_FIELD, ramp(120.0, 500.0, footprint_m)) * exp(0.06 * grains.vast.x * vec3(1.3, 1.0, 1.0));
}

const float USUAL_BLADE = 0.7;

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
    return mix(USUAL_BLADE, met, shown);
}
