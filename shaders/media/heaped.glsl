// Heaped cloud: simulated forms on a level base, with crisp lobes where they rise and rags where they evaporate.
#include "media/plan/read.glsl"
#include "media/tiles/read.glsl"
#include "media/detail.glsl"

uniform vec4 u_medium_heaps;  // the lobes' height in metres; how far cloud hangs below its base; 1 / ripe height; dryness
uniform vec2 u_medium_insets;  // `Build.insets` in passes/media/forms/heaps.py
uniform float u_medium_trusted;  // `Build.trusted`
float medium_trusted = HOIST(u_medium_trusted);
vec4 medium_heaps = HOIST(u_medium_heaps);
vec2 medium_insets = HOIST(u_medium_insets);

const vec2 MEDIUM_SHADED_RELIEF = vec2(0.35, 0.85);  // of rags and of firm lobes; the light that goes through the rest evens it out
const float MEDIUM_FIRM_ALOFT = 0.25;  // for each ripe height: a turret that has stalled still holds the water of its climb
const float MEDIUM_LIMP_VIGOUR = 0.12;  // of scraps, which are to be rags at any height
const vec2 MEDIUM_SPENT_DENSITIES = vec2(0.55, 0.07);  // of dying cloud: low down, and in the dry air aloft
const float MEDIUM_ZOOM = 2.0;  // of the small clouds' eddies
const float MEDIUM_SKIN_INSET = 0.1;  // of ice, on the light's lattice, whose filter carries the dense part outward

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
    vec3 fibre_place;  // in the grain's noise, where there is ice
};

medium_Form medium_form(vec3 position_m);

// From a tile's reading. `smallness` runs from 0 for the first tile's clouds to 1 for the second's.
medium_Form medium_heap_form(vec4 heap, float smallness, float height_m, float phase) {
    float rise_m_per_s = (min(heap.w, 1.4) - 0.35) * mix(medium_first.scale.w, medium_second.scale.w, smallness);
    float zoom = smallness > 0.5 ? MEDIUM_ZOOM : 1.0;
    float relief_m = medium_heaps.x / mix(1.0, MEDIUM_ZOOM, smallness);
    float depth_m = min(heap.x, medium_thickness_m - height_m - relief_m);
    return medium_Form(depth_m, height_m, vec3(heap.yz, rise_m_per_s), heap.w, relief_m, zoom, phase, 0.25, 0.0, 1.0, 0.0, vec3(0.0), vec3(0.0));
}

// 1 for lobes with a hard edge, 0 for rags. Just above the base nothing is firm, however fast it rises.
float medium_firmness(medium_Form form) {
    float ripe = saturate(form.height_m * medium_heaps.z * form.zoom);
    float vigour = (form.vigour - MEDIUM_LIMP_VIGOUR) * (1.0 + MEDIUM_FIRM_ALOFT * form.height_m * medium_heaps.z);
    return ease(0.15, 0.7, vigour - medium_heaps.w) * ease(0.0, 0.8, ripe) * (1.0 - form.ice);
}

// Rising air condenses more water the higher it gets, and mixing thins it.
float medium_core_per_m(medium_Form form) {
    float ripe = saturate(form.height_m * medium_heaps.z * form.zoom * 0.6);
    float kept = saturate(form.vigour + max(form.depth_m, 0.0) / (9.0 * form.relief_m));
    float dried = ease(0.5, 2.5, form.height_m * medium_heaps.z) * saturate(1.0 - 1.5 * medium_firmness(form) - form.ice);
    float spent = mix(MEDIUM_SPENT_DENSITIES.x, MEDIUM_SPENT_DENSITIES.y, dried);
    return medium_extinction_per_m * mix(0.45, 1.0, sqrt(ripe)) * mix(spent, 1.0, kept * kept) * form.density;
}

// Ice sets in so gently that even a long way through its fringe is clear.
float medium_within_skin(medium_Form form, float depth_m) { return square(square(saturate(depth_m / (form.skin_m + 1e-3)))); }

// Allows for all but the rarest excursions of the eddies, and for the plan's warp.
float medium_clear_m(medium_Form form) {
    return max(-0.9 * medium_trusted * (form.depth_m + 2.3 * form.relief_m), -form.height_m - medium_heaps.y);
}

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_form(position_m)); }

float medium_mean_of(medium_Form form, float cell_m) {
    float blur_m = min(0.1 * cell_m, 3.0 * form.relief_m) + 1.0 * form.relief_m;
    float filled = ease(-blur_m, blur_m, form.depth_m - form.relief_m * mix(medium_insets.x, medium_insets.y, medium_firmness(form)));
    filled *= form.skin_m > 1.0 ? medium_within_skin(form, form.depth_m + 0.3 * form.relief_m - MEDIUM_SKIN_INSET * form.skin_m) : 1.0;
    return medium_core_per_m(form) * filled * ease(-0.6, 0.8, form.height_m / medium_heaps.y);
}

float medium_mean_extinction(vec3 position_m, float cell_m) { return medium_mean_of(medium_form(position_m), cell_m); }

// With one more octave where the cloud is near. Fibres are coarse, and never fade.
vec4 medium_near_grain(vec3 place, float footprint_m, float fibrous) {
    const float FINER = 3.0, WEIGHT = 0.5;
    vec4 grain = medium_grain(place, footprint_m * (1.0 - fibrous));
    if (medium_grain_resolved(FINER * footprint_m) > 0.0) grain += WEIGHT * medium_grain(FINER * place.yzx, FINER * footprint_m);
    return grain;
}

// The extinction, the depth inside the cloud, and the height above its ragged base.
vec3 medium_heaped(medium_Form form, vec3 position_m, float footprint_m, bool has_grain) {
    float firm = medium_firmness(form);
    vec3 place = medium_noise_place(position_m - form.comb_m, form.zoom);
    float fibrous = max(2.0 * form.ice - 1.0, 0.0);
    vec3 grain_place = form.ice > 0.5 ? form.fibre_place : MEDIUM_TO_GRAIN * place;
    vec4 grain = has_grain ? medium_near_grain(grain_place, footprint_m * form.zoom, fibrous) : vec4(0.0);
    grain *= abs(2.0 * form.ice - 1.0);
    vec4 eddies = medium_eddies_at(place + MEDIUM_WRINKLE * (1.6 - 1.3 * firm) * grain.gba, form.velocity_m_per_s, form.phase, form.zoom);
    float lobes = 1.55 * smooth_max(eddies.r, -1.2, 1.0) + 0.38 * grain.r;
    // Turbulence is patchy: some edges are finely torn, and others smooth.
    float smoothness = ease(-0.6, 1.5, eddies.a + 1.6 * form.calm - 0.4);
    // Threads are too thin to cast shadows; in the light's probes they would draw creases.
    float threads = has_grain ? 1.4 * (medium_threads(eddies.b) - 0.36) : 0.0;
    float rags = dot(eddies.gra, vec3(0.65, 0.4, 0.3)) + 0.18 * grain.g + (1.0 - 0.7 * smoothness) * (threads - 0.44);
    rags = mix(rags, dot(eddies.gra, vec3(0.35, 0.3, 0.45)) - 0.1, 0.38 * form.calm);
    rags = rags * (1.0 - 0.75 * sqrt(form.ice)) + fibrous * (0.2 * grain.g + 0.16 * grain.r + 0.26 * eddies.r);
    float pushed = mix(rags, lobes, firm);
    // Eddies wear more away than they throw out, so nothing flies off as a bead.
    float pushed_m = form.relief_m * (pushed > 0.0 ? pushed / (1.0 + 0.2 * pushed) : pushed);
    float above_base_m = form.height_m + medium_heaps.y / form.zoom * min(0.24 * rags + 0.15 * eddies.r + 0.13 * eddies.a + 0.3 * form.vigour - 0.22, 1.0);

    // An edge sharper than a pixel would sparkle as it moves.
    float blur_m = 0.55 * min(footprint_m, 2.0 * form.relief_m * form.zoom);
    float edge_m = form.relief_m * (mix(0.2 + 0.35 * smoothness, 0.03, firm) + 0.3 * form.ice) + blur_m;
    float depth_m = form.depth_m + pushed_m + 0.4 * blur_m;
    float filled = saturate(depth_m / edge_m) * saturate(above_base_m / (0.14 * medium_heaps.y / form.zoom + blur_m));
    filled *= medium_within_skin(form, depth_m + form.skin_m * (0.16 * rags + 0.02 * fibrous * (grain.r + grain.b)));
    filled *= 1.0 + fibrous * clamp(0.18 * (grain.r + 0.7 * grain.b), -0.85, 1.5);
    return vec3(medium_core_per_m(form) * filled, depth_m, above_base_m);
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Form form = medium_form(position_m);
    vec3 cloud = medium_heaped(form, position_m, footprint_m, true);
    float above_base_m = max(cloud.z, 0.5 * cloud.z);  // scud may hang nearer than the base overhead
    float clear_m = cloud.y > 0.0 ? -0.7 * min(cloud.y, above_base_m) : -0.55 * medium_trusted * cloud.y;
    return vec2(cloud.x, max(clear_m, medium_clear_m(form)));
}

#define MEDIUM_HAS_PROBE
Probe medium_probe(vec3 position_m, float footprint_m, float cell_m) {
    medium_Form form = medium_form(position_m);
    vec3 cloud = medium_heaped(form, position_m, footprint_m, false);
    float depth_m = min(cloud.y, cloud.z);
    // Lobes smaller than a pixel would flicker.
    float resolved = saturate(1.5 - 0.5 * footprint_m / form.relief_m);
    float shaded = resolved * mix(MEDIUM_SHADED_RELIEF.x, MEDIUM_SHADED_RELIEF.y, medium_firmness(form));
    float lie_m = mix(min(form.depth_m, form.height_m), depth_m, shaded);
    return Probe(cloud.x, medium_mean_of(form, cell_m), depth_m, lie_m, form.relief_m, medium_core_per_m(form));
}
