// Heaped cloud: simulated forms on a level base, with crisp lobes where they rise and rags where they evaporate.
#include "media/plan/read.glsl"
#include "media/tiles/read.glsl"
#include "media/wisps.glsl"

uniform vec4 u_medium_heaps;  // the lobes' height in metres; how far cloud hangs below its base; 1 / ripe height; dryness
uniform vec2 u_medium_insets;  // `Build.insets` in passes/media/forms/heaps.py
uniform vec4 u_medium_rags;  // `Rags`, there too
uniform float u_medium_trusted;  // `Build.trusted`
float medium_trusted = HOIST(u_medium_trusted);
vec4 medium_heaps = HOIST(u_medium_heaps);
vec4 medium_rags = HOIST(u_medium_rags);
vec2 medium_insets = HOIST(u_medium_insets);

const vec2 MEDIUM_FIRMING_VIGOURS = vec2(0.1, 0.5);
const float MEDIUM_FIRM_ALOFT = 0.25;  // for each ripe height: a turret that has stalled still holds the water of its climb
const float MEDIUM_LIMP_VIGOUR = 0.12;  // of scraps, which are to be rags at any height
const float MEDIUM_BASE_DENSITY = 0.3;
const float MEDIUM_WETTEST = 2.5;  // the height from which the water no longer grows, in ripe heights
const float MEDIUM_WET_VIGOUR = 0.555, MEDIUM_MIXED_RELIEFS = 6.0;  // cloud so vigorous, or so deep, keeps all its water
// How far a surface is pushed by the noise's lobes, by its rags and by the grain, in reliefs.
const vec3 MEDIUM_FIRM_PUSHES = vec3(0.77, 0.05, 0.21), MEDIUM_RAG_PUSHES = vec3(0.37, 0.9, 0.04);
const vec3 MEDIUM_BASE_PUSHES = vec3(0.24, 0.28, 0.18);  // by rags, and by coarse lobes and rags; in the hang of the base
const float MEDIUM_THREAD_PUSH = 0.6;
// Eddies fold dry air into rags. By how much each deviation of it thins them, as a logarithm; the water that is left.
const float MEDIUM_DILUTION = 1.25, MEDIUM_MEAN_UNDILUTED = 0.6;
const vec2 MEDIUM_ICE_PUSHES = vec2(0.45, 0.12);  // by lobes and by fibres
const vec2 MEDIUM_ICE_CALMS = vec2(0.62, 0.88);  // the share of the rags that is lost: without fibres, and with
const vec2 MEDIUM_SKIN_PUSHES = vec2(0.26, 0.06);  // by rags and by fibres, in skins
const float MEDIUM_FIBRE_CONTRAST = 0.55;
const float MEDIUM_FIRM_SOFTNESS = 0.06;  // of its edge, in reliefs
const float MEDIUM_BASE_SOFTNESS = 0.25;  // in the hang of the base
const float MEDIUM_MIXING_M = 80.0;  // the most that a relief counts for there: a storm's edge is no softer for its size
const vec3 MEDIUM_WRINKLES = vec3(2.0, 1.35, 0.5);  // of torn rags, calm rags and firm lobes
const float MEDIUM_FARTHEST_RELIEFS = 3.2;  // at which there is cloud outside the form
const float MEDIUM_MEAN_WISPS = 0.01;  // their share of the density, at the form's surface
const float MEDIUM_ZOOM = 2.0;  // of the small clouds' eddies
const float MEDIUM_WIDEST_BLUR_M = 170.0;  // edges soften with the pixel up to this size
const vec2 MEDIUM_BLUR_RELIEFS = vec2(2.0, 3.2);  // its bounds
const float MEDIUM_SKIN_OUTSET = 0.25;  // of ice, on the light's lattice: eddies carry its dense part outward

struct medium_Form {
    float depth_m;
    float height_m;  // above the base
    vec3 velocity_m_per_s;
    float vigour;  // 0 in cloud that is dying, 1 and more in cloud that rises
    float relief_m;
    float zoom;  // of the eddies
    float phase;  // of the eddies' turn
    float calm;  // from 0, where rags are finely torn, to 1, where they are soft
    float ice;
    float density;
    float skin_m;  // over which ice thins out
    vec3 comb_m;  // by which the wind has drawn the eddies out
    vec4 fibres;  // of ice: their place in the grain's noise, and their strength
};

medium_Form medium_form(vec3 position_m);

// From a tile's reading. `smallness` runs from 0 for the first tile's clouds to 1 for the second's.
medium_Form medium_heap_form(vec4 heap, float smallness, float height_m, float phase) {
    float rise_m_per_s = (min(heap.w, 1.4) - 0.35) * mix(medium_first.scale.w, medium_second.scale.w, smallness);
    float zoom = smallness > 0.5 ? MEDIUM_ZOOM : 1.0;
    float relief_m = medium_heaps.x / mix(1.0, MEDIUM_ZOOM, smallness);
    float depth_m = min(heap.x, medium_thickness_m - height_m - relief_m);
    return medium_Form(depth_m, height_m, vec3(heap.yz, rise_m_per_s), heap.w, relief_m, zoom, phase, 0.25, 0.0, 1.0, 0.0, vec3(0.0), vec4(0.0));
}

// 1 for lobes with a hard edge, 0 for rags. Just above the base nothing is firm, however fast it rises.
float medium_firmness(medium_Form form) {
    float ripe = saturate(form.height_m * medium_heaps.z * form.zoom);
    float vigour = (form.vigour - MEDIUM_LIMP_VIGOUR) * (1.0 + MEDIUM_FIRM_ALOFT * form.height_m * medium_heaps.z);
    return ease(MEDIUM_FIRMING_VIGOURS.x, MEDIUM_FIRMING_VIGOURS.y, vigour - medium_heaps.w) * ease(0.0, 0.8, ripe) * (1.0 - form.ice);
}

// Rising air condenses more water the higher it gets, and mixing thins it.
float medium_core_per_m(medium_Form form) {
    float ripe = saturate(form.height_m * medium_heaps.z * form.zoom / MEDIUM_WETTEST);
    float kept = saturate(form.vigour / MEDIUM_WET_VIGOUR + max(form.depth_m, 0.0) / (MEDIUM_MIXED_RELIEFS * form.relief_m));
    float dried = ease(0.5, 2.5, form.height_m * medium_heaps.z) * saturate(1.0 - 1.5 * medium_firmness(form) - form.ice);
    float spent = mix(medium_rags.z, medium_rags.w, dried);
    return medium_extinction_per_m * mix(MEDIUM_BASE_DENSITY, 1.0, sqrt(ripe)) * mix(spent, 1.0, kept * kept) * form.density;
}

// Ice sets in so gently that even a long way through its fringe is clear.
float medium_within_skin(medium_Form form, float depth_m) { return square(square(saturate(depth_m / (form.skin_m + 1e-3)))); }

float medium_wisp_reach_m(medium_Form form) {
    return MEDIUM_WISP_RELIEFS * form.relief_m * (1.0 - medium_firmness(form)) * (1.0 - form.ice) * ease(1.6, 0.2, form.calm);
}

// Allows for the wisps, for all but the rarest excursions of the eddies, and for the plan's warp.
float medium_clear_m(medium_Form form) {
    return max(-0.9 * medium_trusted * (form.depth_m + MEDIUM_FARTHEST_RELIEFS * form.relief_m), -form.height_m - medium_heaps.y);
}

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_form(position_m)); }

float medium_mean_of(medium_Form form, float cell_m) {
    float blur_m = min(0.1 * cell_m, 3.0 * form.relief_m) + form.relief_m;
    float firm = medium_firmness(form);
    float filled = ease(-blur_m, blur_m, form.depth_m - form.relief_m * mix(medium_insets.x, medium_insets.y, firm));
    filled *= mix(1.0, MEDIUM_MEAN_UNDILUTED, (1.0 - firm) * (1.0 - form.ice));
    filled *= form.skin_m > 1.0 ? medium_within_skin(form, form.depth_m + 0.3 * form.relief_m + MEDIUM_SKIN_OUTSET * form.skin_m) : 1.0;
    // Light is gathered only where there is some cloud, and wisps and scud need it too.
    float wisps = MEDIUM_MEAN_WISPS * saturate(1.0 + form.depth_m / (MEDIUM_FARTHEST_RELIEFS * form.relief_m)) * (1.0 - form.ice);
    return medium_core_per_m(form) * max(filled * ease(-0.6, 0.8, form.height_m / medium_heaps.y), wisps * saturate(1.1 + form.height_m / medium_heaps.y));
}

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_mean_of(medium_form(position_m), cell_m); }

// The share of the core's density, the depth inside the cloud, and the height above its ragged base.
vec3 medium_heaped(medium_Form form, vec4 eddies, vec4 grain, vec4 coarse, float footprint_m, bool has_threads) {
    float firm = medium_firmness(form);
    float fibrous = max(2.0 * form.ice - 1.0, 0.0);
    // Turbulence is patchy: some edges are finely torn, and others smooth.
    float smoothness = ease(-0.6, 1.5, 0.5 * eddies.a + coarse.g + 1.2 * form.calm - 0.4);
    float crown = saturate(0.6 + 0.4 * eddies.r);
    float lobes = dot(MEDIUM_FIRM_PUSHES, vec3(eddies.rg, crown * grain.r));
    float threads = has_threads ? medium_threads(eddies.b) - MEDIUM_MEAN_THREADS : 0.0;
    float rags = dot(MEDIUM_RAG_PUSHES, vec3(eddies.rg, grain.g)) + (1.0 - smoothness) * MEDIUM_THREAD_PUSH * threads;
    // Ice that has just frozen still has the lobes and rags of its tower.
    rags *= 1.0 - sqrt(form.ice) * mix(MEDIUM_ICE_CALMS.x, MEDIUM_ICE_CALMS.y, form.fibres.w);
    rags += fibrous * dot(MEDIUM_ICE_PUSHES, vec2((1.1 - form.fibres.w) * eddies.r, grain.g + grain.r));
    float pushed = mix(rags, lobes, firm);
    // Eddies wear more away than they throw out, so nothing flies off as a bead.
    float pushed_m = form.relief_m * (pushed > 0.0 ? pushed / (1.0 + 0.2 * pushed) : pushed);
    float above_base_m = form.height_m + medium_heaps.y / form.zoom * min(dot(MEDIUM_BASE_PUSHES, vec3(rags, coarse.rg)) + 0.3 * form.vigour - 0.22, 1.0);

    // An edge sharper than a pixel would sparkle as it moves.
    vec2 widest_m = MEDIUM_BLUR_RELIEFS * form.relief_m * form.zoom;
    float blur_m = 0.55 * min(footprint_m, clamp(MEDIUM_WIDEST_BLUR_M, widest_m.x, widest_m.y));
    float softness = mix(mix(medium_rags.x, medium_rags.y, smoothness), MEDIUM_FIRM_SOFTNESS, firm);
    float soft_m = min(form.relief_m, MEDIUM_MIXING_M) * softness + 0.3 * form.relief_m * form.ice;
    float depth_m = form.depth_m + pushed_m + 0.4 * blur_m + 0.3 * soft_m;
    float filled = saturate(depth_m / (soft_m + blur_m)) * saturate((above_base_m + 0.5 * blur_m) / (MEDIUM_BASE_SOFTNESS * medium_heaps.y / form.zoom + blur_m));
    filled *= filled * (3.0 - 2.0 * filled);
    filled *= medium_within_skin(form, depth_m + form.skin_m * dot(MEDIUM_SKIN_PUSHES, vec2(rags, fibrous * (grain.r + grain.b))));
    filled *= 1.0 + fibrous * clamp(MEDIUM_FIBRE_CONTRAST * (grain.r + 0.7 * grain.b), -0.85, 1.5);
    filled *= exp(MEDIUM_DILUTION * (1.0 - firm) * (1.0 - form.ice) * min(eddies.g + 0.7 * coarse.g - 0.5, 0.0));
    return vec3(filled, depth_m, above_base_m);
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Form form = medium_form(position_m);
    vec3 place = medium_noise_place(position_m - form.comb_m, form.zoom);
    vec3 grain_place = form.ice > 0.5 ? form.fibres.xyz : MEDIUM_TO_GRAIN * place;
    vec4 grain = medium_near_grain(grain_place, footprint_m * form.zoom, max(2.0 * form.ice - 1.0, 0.0)) * abs(2.0 * form.ice - 1.0);
    grain *= form.ice > 0.5 ? form.fibres.w : 1.0;
    vec3 wrinkle = MEDIUM_WRINKLE * mix(mix(MEDIUM_WRINKLES.x, MEDIUM_WRINKLES.y, form.calm), MEDIUM_WRINKLES.z, medium_firmness(form)) * grain.gba;
    vec4 eddies = medium_eddies_in(u_noise, place + wrinkle, form.velocity_m_per_s, form.phase, form.zoom);
    vec4 coarse = medium_wisp_noise(position_m, wrinkle, form.zoom);
    vec3 cloud = medium_heaped(form, eddies, grain, coarse, footprint_m, true);

    float reach_m = medium_wisp_reach_m(form);
    float rooted = saturate(min(cloud.y + reach_m, 2.0 * (form.depth_m + min(reach_m + form.relief_m, MEDIUM_FARTHEST_RELIEFS * form.relief_m))) / (MEDIUM_WISP_RELIEFS * form.relief_m));
    rooted *= ease(-0.25, 0.25, cloud.z / medium_heaps.y) * saturate(2.0 * form.height_m / medium_heaps.y + 2.0);
    vec2 wisp = medium_wisp(coarse, eddies, rooted, form.zoom);
    float filled = cloud.x + saturate(1.0 - cloud.x) * wisp.x * saturate(reach_m / form.relief_m);

    float above_base_m = max(cloud.z, 0.5 * cloud.z);  // scud may hang nearer than the base overhead
    float outside_m = clamp(wisp.y, max(-cloud.y - reach_m, 0.0), max(-cloud.y, 0.0));
    float clear_m = cloud.y > 0.0 ? -0.7 * min(cloud.y, above_base_m) : 0.55 * medium_trusted * outside_m;
    return vec2(medium_core_per_m(form) * filled, max(clear_m, medium_clear_m(form)));
}

#define MEDIUM_HAS_PROBE
Probe medium_probe(vec3 position_m, float footprint_m, float cell_m, bool has_eddies) {
    medium_Form form = medium_form(position_m);
    vec2 smooth_cloud = vec2(medium_mean_of(form, cell_m), min(form.depth_m, form.height_m)), cloud = smooth_cloud;
    if (has_eddies) {
        vec3 place = medium_noise_place(position_m - form.comb_m, form.zoom);
        vec4 eddies = medium_eddies_in(u_noise, place, form.velocity_m_per_s, form.phase, form.zoom);
        // Lobes smaller than a pixel would flicker.
        float resolved = saturate(1.5 - 0.5 * footprint_m / form.relief_m);
        vec4 grain = (1.0 - form.ice) * medium_grain(MEDIUM_TO_GRAIN * place, footprint_m * form.zoom);
        vec3 stirred = medium_heaped(form, resolved * eddies, grain, vec4(0.0), footprint_m + 0.2 * form.relief_m, false);
        cloud = vec2(medium_core_per_m(form) * stirred.x, min(stirred.y, stirred.z));
    }
    return Probe(cloud.x, smooth_cloud.x, cloud.y, smooth_cloud.y, form.relief_m, medium_core_per_m(form));
}
