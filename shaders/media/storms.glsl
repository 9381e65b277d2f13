// Cumulonimbus: simulated storms. The towers and shelves round them are media of their own.
#include "media/heaped.glsl"
#include "media/pouches.glsl"
#include "media/tiles/storm.glsl"

uniform vec4 u_medium_anvil;  // how frozen it is; its place in the noise; in tiles, how much wider its foot and its head are
vec4 medium_anvil = HOIST(u_medium_anvil);

const float MEDIUM_TOWER_RADIUS = 0.09;  // in the storm's tile
const float MEDIUM_TRUSTED = 0.8;  // of the distance to the cloud, which ribs make too long
// The simulation's own small heaps are a few cells wide, and would be smudges beside the companions that replace them.
const vec2 MEDIUM_OUTLIER_RADII = vec2(0.17, 0.28), MEDIUM_OUTLIER_HEIGHTS = vec2(0.3, 0.55);
const float MEDIUM_OUTLIER_WEAR_CELLS = 6.0;
const vec2 MEDIUM_FREEZING = vec2(0.4, 0.66);  // heights, in the layer's thickness
const vec2 MEDIUM_STRANDED_HEIGHTS = vec2(0.3, 0.45);
const vec2 MEDIUM_STALLING_VIGOURS = vec2(2.2, 1.1);
const float MEDIUM_SKIN_CELLS = 5.2, MEDIUM_UPWIND_SKIN = 0.2, MEDIUM_FALLING_SKIN = 0.8;
const float MEDIUM_OUTER_SKIN = 0.65;  // the share of it that lies outside the simulated surface
const float MEDIUM_RIB_CELLS = 0.8;
const float MEDIUM_SPREADS_FROM = 0.62;  // in the layer's thickness
const vec3 MEDIUM_HOURGLASS = vec3(0.0, 0.5, 1.0);  // the heights of the foot, the waist and the head
const float MEDIUM_WIDENED_RADIUS = 0.13;  // within which the widening fades, in tiles
const float MEDIUM_FREEZING_SWAY = 0.07;  // thermals carry water above the freezing level, and ice sinks below it
// Ice banks up under the tropopause, which fills the clefts between dead towers and leaves a smooth lid with a lip.
const vec2 MEDIUM_BANKING = vec2(0.62, 0.86);  // heights
const float MEDIUM_BANKED_CELLS = 3.5, MEDIUM_LID = 0.9, MEDIUM_LID_CALM = 0.6;
const vec2 MEDIUM_COMBING = vec2(0.35, 0.45);  // by which the anvil's eddies are drawn out downwind, and pressed flat
// Ice thins by orders of magnitude as it leaves the tower, so that the anvil ends in a veil and not at a rim.
const float MEDIUM_ICE_DENSITY = 0.08, MEDIUM_ICE_THINNING = 23.5, MEDIUM_THINNEST_FROM = 0.22;  // in tiles
const float MEDIUM_ICE_PATCHINESS = 0.6;
const float MEDIUM_POUCHES_KEEP = 0.85;  // of what the ice would lose: it sags only where it is heavy
const vec4 MEDIUM_FIBRES = vec4(1.15, 4.6, 3.2, 3.0);  // periods of the grain round the tower, away from it, upward, across the wind
const float MEDIUM_MEANDER = 0.055;

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    float height = upright_m.z / medium_thickness_m, cell_m = medium_first.scale.x;
    vec2 outward = medium_on_storm(plan) - STORM_TOWER_ON_TILE;
    // The simulation's walls are upright. A real storm stands on a broad foot of younger towers, and flares at its head.
    float widened = dot(medium_anvil.zw, vec2(ease(MEDIUM_HOURGLASS.y, MEDIUM_HOURGLASS.x, height), square(ease(MEDIUM_HOURGLASS.y - 0.1, MEDIUM_HOURGLASS.z, height))));
    outward *= 1.0 - widened * inversesqrt(dot(outward, outward) + square(MEDIUM_WIDENED_RADIUS));
    vec4 storm = medium_storm(vec4(sign(plan.xy) * (outward + STORM_TOWER_ON_TILE + STORM_MARGIN), plan.zw), upright_m.z);
    float radius = length(outward) + 1e-6;
    float beyond = smooth_max(radius - MEDIUM_TOWER_RADIUS, 0.0, 0.03);
    float outlying_m = MEDIUM_OUTLIER_WEAR_CELLS * cell_m * ramp(MEDIUM_OUTLIER_RADII.x, MEDIUM_OUTLIER_RADII.y, radius);
    storm.x -= outlying_m * ramp(MEDIUM_OUTLIER_HEIGHTS.y, MEDIUM_OUTLIER_HEIGHTS.x, height);
    vec4 swirl = medium_noise(u_coarse_noise, vec3(vec2(1.3, 2.2) * outward, 0.8 * height) + medium_anvil.y);
    float aloft = ease(MEDIUM_FREEZING.x, MEDIUM_FREEZING.y, height + MEDIUM_FREEZING_SWAY * swirl.a);
    float lee = ease(-0.08, 0.2, outward.x);
    // What still rises keeps the hard lobes of water, however high it is.
    float ice = medium_anvil.x * aloft * max(ease(MEDIUM_STALLING_VIGOURS.x, MEDIUM_STALLING_VIGOURS.y, storm.w), ease(0.01, 0.1, beyond));
    // What a thermal has left behind would hang beside the tower as a hard ring or drip. The upwind flank is still young.
    float stranded = ease(MEDIUM_STRANDED_HEIGHTS.x, MEDIUM_STRANDED_HEIGHTS.y, height) * ease(0.55, 0.3, storm.w) * ease(0.0, 0.06, beyond);
    ice = max(ice, medium_anvil.x * stranded * ease(-0.08, 0.0, outward.x));

    float banked = ice * ease(MEDIUM_BANKING.x, MEDIUM_BANKING.y, height), under_lid_m = (MEDIUM_LID - 0.25 * beyond - height) * medium_thickness_m;
    storm.x = max(storm.x, min(storm.x + MEDIUM_BANKED_CELLS * cell_m * banked, under_lid_m));

    // Ice thins out gradually: most of all downwind, and where it falls out of the anvil. Pouches have a crisp underside.
    float pouching = saturate(medium_pouches.w / cell_m);
    float skin_m = ice * cell_m * MEDIUM_SKIN_CELLS * mix(MEDIUM_UPWIND_SKIN, 1.0, lee);
    skin_m *= (1.0 + MEDIUM_FALLING_SKIN * ease(0.85, 0.6, height)) * (1.0 - 0.65 * pouching);
    // Pulses of outflow leave ribs that fan out from the tower.
    vec4 ribs = medium_noise(u_noise, vec3(outward / (radius + 0.06) * (0.45 + 0.9 * beyond), 0.4 * height) + medium_anvil.y);
    float ribbed = ice * ease(0.95, 0.85, height) * ease(-7.0, -3.0, storm.x / cell_m);
    storm.x += MEDIUM_OUTER_SKIN * skin_m + MEDIUM_RIB_CELLS * cell_m * ribbed * (0.6 * ribs.r + 0.55 * ribs.g + 0.75 * ribs.b);
    storm.x *= storm.x < 0.0 ? MEDIUM_TRUSTED : 1.0;
    float pouched = pouching * ease(0.02, 0.06, beyond) * ease(0.88, 0.78, height) * ease(0.0, 0.4, aloft);
    storm.x += pouched * medium_pouches.w * (medium_pouch(upright_m.xy) - 0.3);

    medium_Form form = medium_heap_form(storm, 0.0, upright_m.z, 3.0 * outward.y - 0.8 * height);
    form.ice = ice;
    form.skin_m = skin_m;
    vec2 downwind = vec2(medium_first.frame.x, medium_first.frame.z);
    form.comb_m.xy = downwind / dot(downwind, downwind) * (MEDIUM_COMBING.x * medium_anvil.x * ease(MEDIUM_FREEZING.x, MEDIUM_FREEZING.y, height) * smooth_max(outward.x, 0.0, 0.08));
    form.comb_m.z = -MEDIUM_COMBING.y * medium_anvil.x * medium_thickness_m * smooth_max(height - MEDIUM_SPREADS_FROM, 0.0, 0.1) * ease(0.0, 0.15, beyond + 0.03);
    float thinned = MEDIUM_ICE_PATCHINESS * (0.5 * swirl.a + swirl.g) * ease(0.0, 0.1, beyond) - MEDIUM_ICE_THINNING * min(beyond, MEDIUM_THINNEST_FROM);
    thinned *= 1.0 - MEDIUM_POUCHES_KEEP * pouching * ease(0.92, 0.8, height);
    form.density = mix(1.0, min(MEDIUM_ICE_DENSITY * exp(thinned), 1.0), saturate(1.5 * ice));
    form.relief_m *= (1.0 - 0.8 * pouched) * (1.0 - MEDIUM_LID_CALM * banked);
    // Fibres that ran straight out from the tower would look like a zoom's blur. They meander, and bend downwind.
    vec2 combed = outward / (radius + 0.08) * (MEDIUM_FIBRES.x + MEDIUM_FIBRES.y * beyond) + vec2(0.0, MEDIUM_FIBRES.w * outward.y);
    form.fibres.xyz = vec3(combed, MEDIUM_FIBRES.z * height) + MEDIUM_MEANDER * swirl.bab;
    form.fibres.w = 0.2 + 0.75 * ease(-0.9, 1.5, 0.9 * swirl.b + 8.0 * beyond * lee + 0.6);
    return form;
}

// Ice is far thinner than the tower's water, and changes slowly.
#define MEDIUM_HAS_THINNESS
vec2 medium_thinness(vec3 position_m) {
    const float REACH_CELLS = 0.4, MARGIN = 3.0, LEAST = 0.02;
    medium_Form form = medium_form(position_m);
    float skin = medium_within_skin(form, form.depth_m + 2.0 * form.relief_m + 0.3 * form.skin_m);
    float share = MARGIN * skin * medium_core_per_m(form) / (medium_extinction_per_m + 1e-20) + LEAST;
    share = mix(1.0, share, ease(0.5, 0.75, form.ice));
    return share < 0.6 ? vec2(REACH_CELLS * medium_first.scale.x, share) : vec2(0.0, 1.0);
}
