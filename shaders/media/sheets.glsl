// Layer clouds: the saturation excess of two simulated tiles, blended by region, with waves and small eddies added.
// The excess is counted in deviations of a tile's moistest level.
#include "media/plan/read.glsl"
#include "media/tiles/read.glsl"
#include "media/detail.glsl"
#include "media/pouches.glsl"
#include "media/waves.glsl"

uniform vec4 u_medium_sheet;  // the eddies' strength; 1 / the excess at full density; the veil's density; the lift
uniform float u_medium_pooling;  // the excess that is added toward the base, in cloud that lies on the ground
uniform float u_medium_onset;  // the water below which droplets are small
uniform float u_medium_thinning;  // the logarithm of by how much the poorest regions have fewer droplets

float medium_onset = HOIST(u_medium_onset);
float medium_thinning = HOIST(u_medium_thinning);
vec4 medium_sheet = HOIST(u_medium_sheet);
float medium_pooling = HOIST(u_medium_pooling);
float medium_day_leaning = medium_regions.y;  // toward the coarse tile
float medium_day_calm = medium_regions.z;
float medium_day_scraps = medium_regions.w;  // the excess of the scraps that hang under a lifted sheet

const float MEDIUM_VEIL_EXCESS = 1.8;  // how far below saturation there is still a veil
const float MEDIUM_BOUND_SLOPE = 30.0;  // by which the excess falls toward the layer's base and top, in its thickness
const float MEDIUM_FINE_DENSITY = 0.7;
const float MEDIUM_FINE_THICKNESS = 0.6;  // of the coarse tile's: small cells are as flat as large ones
const float MEDIUM_MOISTEST = 0.58;  // the height of that level in a tile
const float MEDIUM_CALM_CONTRAST = 0.42;
const float MEDIUM_JOSTLE = 0.22;  // in turns of a wave, for each deviation of the large cells
const float MEDIUM_SCRAP_DENSITY = 0.29;
const float MEDIUM_SCRAP_TIER = 0.3;  // of the layer's thickness
const float MEDIUM_DEEPEST_HOLLOW = 0.41;  // of the sheet's thickness, under the strongest eddies
const float MEDIUM_BASE_SLOPE = 12.0;  // gentle, so that eddies fray the base
const float MEDIUM_UNDER_SHEET = -0.1;
const float MEDIUM_LEAN = 0.28;  // sideways for each metre of height
const float MEDIUM_MEAN_EDGE = 1.9;  // for each unit of stirring: at saturation it gives the mean of the water that eddies make
const vec2 MEDIUM_CLOSING_EXCESS = vec2(2.0, 6.0);  // of a region: as a deck closes, it stops being thin in places
const float MEDIUM_CORE_CALM = 0.5;
const float MEDIUM_SHEET_WRINKLE = 1.15 * MEDIUM_WRINKLE;
const float MEDIUM_THREAD_PUSH = 1.45, MEDIUM_GRAIN_PUSH = 0.12;

struct medium_Form {
    float excess;
    vec3 velocity_m_per_s;
    float phase;  // of the eddies' turn
    float stirring;  // their strength
    float bounded;  // multiplies the density: less among small cells, and 0 at the layer's base and top
};

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    vec2 slow = medium_slow(plan);
    // In calm regions the cells merge into a smooth sheet, on which the waves show.
    float calm = ease(-0.2, 1.6, medium_day_calm + 0.7 * (slow.x + slow.y) + 0.15 * plan.z);
    float coarseness = ease(-0.6, 0.6, medium_day_leaning + sin(1.9 * slow.x - slow.y) + 0.4 * plan.z);

    bool pools = medium_pooling > 0.0;
    float height = max(upright_m.z - plan.w, pools ? min(upright_m.z, 1.0) : -1e6) / medium_thickness_m;
    float lift = medium_sheet.w * saturate(0.55 + 0.2 * (slow.x - slow.y) - 0.07 * plan.z);
    float lifted = (height - lift) / (1.0 - medium_sheet.w);
    bool is_under = lifted < MEDIUM_UNDER_SHEET && !pools;
    float in_fine = is_under ? height / MEDIUM_SCRAP_TIER : MEDIUM_MOISTEST + (lifted - MEDIUM_MOISTEST) / MEDIUM_FINE_THICKNESS;

    // The shear changes from region to region, so that cells lean and are not all upright prisms.
    vec2 leant_m = upright_m.xy + MEDIUM_LEAN * medium_thickness_m * (height - MEDIUM_MOISTEST) * vec2(slow.y, -slow.x);
    vec4 coarse = medium_read_tile(medium_first, medium_on_tile(medium_first, leant_m + plan.xy), lifted);
    // Past its ends the fine tile is mirrored: its last slice would be drawn out into streaks.
    vec4 fine = medium_read_tile(medium_second, medium_on_tile(medium_second, leant_m + 0.7 * plan.yx), 1.0 - abs(1.0 - abs(in_fine)));
    fine.x -= 3.0 * max(abs(in_fine - 0.5) - 0.5, 0.0);
    vec4 both = mix(fine, coarse, is_under ? 0.0 : coarseness);

    // A plain mean of two patterns would be flatter than either.
    float cells = both.x * inversesqrt(1.0 - 2.0 * coarseness * (1.0 - coarseness));
    float wave = medium_wave(upright_m.xy, plan, MEDIUM_JOSTLE * clamp(coarse.x, -2.5, 2.5)) * (0.65 + 0.3 * calm);
    float even = 0.3 - 14.0 * square(lifted - MEDIUM_MOISTEST);
    float excess = mix(cells, MEDIUM_CALM_CONTRAST * cells + even, calm) + plan.z + wave;
    excess += medium_pooling * saturate(0.75 - lifted) * saturate(1.0 + 0.3 * plan.z);
    float pouched = saturate(4.0 * medium_pouches.w / medium_thickness_m) * step(lifted, MEDIUM_MOISTEST);
    float pouches = MEDIUM_BOUND_SLOPE * (lifted - 0.45 + 0.5 * medium_pouch(upright_m.xy + plan.xy));
    excess = mix(excess, min(pouches, 2.0 * plan.z + 0.3 * cells), pouched);
    // However moist the air, the base still rises between cells and in the troughs of waves.
    float hollow = MEDIUM_DEEPEST_HOLLOW * min(2.0 * medium_sheet.x, 1.0) * ease(3.5, -3.5, cells + 1.5 * wave);
    excess = pools ? excess : mix(min(excess, MEDIUM_BASE_SLOPE * (lifted - hollow)), excess, pouched);
    excess = min(excess, MEDIUM_BOUND_SLOPE * min(1.0 - lifted, pools ? 1.0 : lifted) - 1.0);

    // They gather in bands, and most days have few.
    float scraps = 0.6 * fine.x + medium_day_scraps + min(plan.z, 0.6) + 1.5 * sin(2.3 * slow.y + slow.x) + 0.5 * wave;
    scraps = min(scraps, MEDIUM_BOUND_SLOPE * min(MEDIUM_UNDER_SHEET - lifted, height) - MEDIUM_VEIL_EXCESS);
    float patchy = 0.85 + 0.3 * sin(3.1 * slow.x + 2.2 * slow.y);  // turbulence frays some regions and spares others
    float bounded = saturate(20.0 * min(1.0 - height, pools ? 20.0 * height + 0.05 : height));
    float poor = (0.5 - 0.5 * sin(2.7 * slow.x + 4.3 * slow.y)) * ease(MEDIUM_CLOSING_EXCESS.y, MEDIUM_CLOSING_EXCESS.x, plan.z);
    float droplets = mix(MEDIUM_FINE_DENSITY, 1.0, coarseness) * exp(-medium_thinning * poor);
    return medium_Form(
        is_under ? scraps : excess, vec3(both.yz, both.w * medium_first.scale.w), 0.5 * slow.x,
        medium_sheet.x * (is_under ? 1.1 : (1.0 - 0.3 * calm) * (1.0 - 0.8 * pouched) * patchy),
        bounded * (is_under ? MEDIUM_SCRAP_DENSITY : droplets));
}

float medium_clear_m(medium_Form form) {
    float clear = -(form.excess + MEDIUM_VEIL_EXCESS + 1.5 * medium_sheet.x) / MEDIUM_BOUND_SLOPE;
    return min(clear, 0.25) * medium_thickness_m;
}

// Droplets that have just formed, or are half evaporated, are few and small: the extinction sets in slowly.
float medium_extinction_of(float excess, float edge, float bounded, float threads) {
    float water = medium_sheet.y * smooth_max(excess, 0.0, edge);
    float veil = medium_sheet.z * square(saturate(1.0 + excess / MEDIUM_VEIL_EXCESS)) * (0.4 + 2.0 * threads);
    return medium_extinction_per_m * bounded * min(water * water / (medium_onset + water) * (1.05 + medium_onset) + veil, 1.0);
}

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_form(position_m)); }

float medium_mean_of(medium_Form form) { return medium_extinction_of(form.excess, 0.3 + MEDIUM_MEAN_EDGE * form.stirring, form.bounded, 0.3); }

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_mean_of(medium_form(position_m)); }

// Dry air tears the edges, and does not reach the core.
float medium_stirring(medium_Form form) { return form.stirring * (1.0 - MEDIUM_CORE_CALM * saturate(0.28 * form.excess)); }

float medium_stirred(vec4 eddies) { return 0.85 * eddies.g + 0.26 * eddies.r; }

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Form form = medium_form(position_m);
    vec3 place = medium_noise_place(position_m, 1.0);
    vec4 grain = medium_near_grain(MEDIUM_TO_GRAIN * place, footprint_m, 0.0);
    vec4 eddies = medium_eddies_in(u_noise, place + MEDIUM_SHEET_WRINKLE * grain.gba, form.velocity_m_per_s, form.phase, 1.0);
    float threads = medium_threads(eddies.b);
    float torn = medium_stirred(eddies) + MEDIUM_THREAD_PUSH * (threads - MEDIUM_MEAN_THREADS) + MEDIUM_GRAIN_PUSH * ease(-0.8, 0.8, eddies.a) * grain.r;
    float extinction_per_m = medium_extinction_of(form.excess + medium_stirring(form) * torn, 0.1, form.bounded, threads);
    return vec2(extinction_per_m, max(medium_clear_m(form), 0.0));
}

#define MEDIUM_HAS_PROBE
Probe medium_probe(vec3 position_m, float footprint_m, float cell_m, bool has_eddies) {
    medium_Form form = medium_form(position_m);
    vec2 smooth_cloud = vec2(medium_mean_of(form), form.excess), cloud = smooth_cloud;
    if (has_eddies) {
        vec4 eddies = medium_eddies_in(u_coarse_noise, medium_noise_place(position_m, 1.0), form.velocity_m_per_s, form.phase, 1.0);
        cloud.y += medium_stirring(form) * medium_stirred(eddies);
        cloud.x = medium_extinction_of(cloud.y, 0.1 + 0.5 * form.stirring, form.bounded, 0.3);
    }
    vec2 depths_m = (vec2(cloud.y, smooth_cloud.y) - 0.5) * medium_thickness_m / MEDIUM_BASE_SLOPE;
    return Probe(cloud.x, smooth_cloud.x, depths_m.x, depths_m.y, 0.0, 0.0);
}
