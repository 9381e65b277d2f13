// Cumulonimbus: simulated storms. The towers and shelves round them are media of their own.
#include "media/heaped.glsl"
#include "media/pouches.glsl"
#include "media/tiles/storm.glsl"

uniform vec3 u_medium_anvil;  // how far its ice has spread beyond what was simulated; how frozen it is; its place in the noise
vec3 medium_anvil = HOIST(u_medium_anvil);

const float MEDIUM_TOWER_RADIUS = 0.055;  // in the storm's tile
const vec2 MEDIUM_ICE_DENSITIES = vec2(0.07, 0.25);  // far out, where the anvil lets light through, and by the tower
const float MEDIUM_TRUSTED = 0.7;  // of the distance to the cloud, which ribs and curtain make too long
const float MEDIUM_RIB_CELLS = 0.5;
const float MEDIUM_SKIN_CELLS = 2.1;  // over which the ice thins out, downwind
const float MEDIUM_CURTAIN_CELLS = 24.0;  // added to that skin, for each unit by which the ice has spread

medium_Form medium_form(vec3 position_m) {
    vec3 upright_m = medium_upright_m(position_m);
    vec4 plan = medium_plan(upright_m.xy);
    float height = upright_m.z / medium_thickness_m;
    vec2 outward = medium_on_storm(plan) - STORM_TOWER_ON_TILE;
    float radius = length(outward) + 1e-6;
    float beyond = smooth_max(radius - MEDIUM_TOWER_RADIUS, 0.0, 0.03);
    float aloft = ease(0.42, 0.75, height);
    float lee = ease(-0.06, 0.22, outward.x);

    // Ice outlasts the water that was simulated. So the outflow is drawn out from the tower, which turns its lumps into
    // ribs, and is pressed against the tropopause as it goes.
    float spread = medium_anvil.x * aloft * (0.35 + 0.65 * outward.x / (radius + 0.02));
    vec4 broad = medium_noise(u_noise, vec3(outward * vec2(1.6, 2.2), 0.8 * height + 0.7 * outward.x) + medium_anvil.z);
    vec2 drawn = broad.ba * (0.015 * aloft * min(beyond, 0.25)) - outward * (spread * beyond / radius);
    float pressed = 0.9 + (height - 0.9) * (1.0 + 4.0 * medium_anvil.x * ease(0.3, 0.6, height) * min(beyond, 0.4) * step(height, 0.9));
    vec4 storm = medium_storm(plan, drawn, pressed * medium_thickness_m);
    // It also falls out of the anvil, and hangs as a curtain on the tower's lee side.
    // Pouches hang only where there is none, and have a crisp underside.
    float pouching = saturate(medium_pouches.w / medium_first.scale.x);
    float curtain = (1.0 - pouching) * medium_anvil.x * ease(-0.05, 0.05, outward.x) * ease(0.08, 0.3, height) * ease(0.85, 0.5, height) * ease(0.36, 0.08, radius);
    float ice = aloft * max(ease(1.3, 0.5, storm.w), ease(0.0, 0.06, beyond));
    ice = medium_anvil.y * max(ice, saturate(6.0 * curtain) * ease(0.8, 0.25, storm.w));
    storm.x += ice * medium_first.scale.x * 1.1 * ease(0.5, 0.2, radius) * ease(1.0, 0.93, height);
    storm.x += medium_first.scale.x * mix(0.9 * broad.b + 0.9 * max(broad.r, -1.0), 0.2 * broad.b, ice) * ease(0.93, 0.8, height) * ease(0.05, 0.25, height) * ease(-6.0, -2.0, storm.x / medium_first.scale.x);
    storm.x += medium_first.scale.x * 9.0 * max(0.45 - height, 0.0) * ease(0.3, 0.15, radius);
    storm.x -= medium_first.scale.x * 1.5 * ease(0.25, 0.0, storm.w) * (1.0 - ice);
    float skin_m = ice * medium_first.scale.x * (MEDIUM_SKIN_CELLS * mix(0.4, 1.0, lee) * (1.0 + ease(0.85, 0.6, height)) + MEDIUM_CURTAIN_CELLS * curtain);
    skin_m *= 1.0 - 0.65 * pouching;
    storm.x += 0.66 * skin_m * ease(0.56, 0.4, radius) * ease(1.02, 0.9, height);
    // Pulses of outflow leave ribs that fan out from the tower.
    vec3 fan = vec3(outward / (radius + 0.06) * (0.55 + 0.7 * beyond) + 0.004 * broad.ba, 0.25 * height);
    vec4 ribs = medium_noise(u_noise, fan + medium_anvil.z);
    storm.x += medium_first.scale.x * MEDIUM_RIB_CELLS * ice * ease(1.0, 0.9, height) * ease(-7.0, -3.0, storm.x / medium_first.scale.x) * (ribs.r + 0.5 * ribs.g);
    storm.x *= (1.0 - 0.6 * max(spread, 0.0)) * (storm.x < 0.0 ? MEDIUM_TRUSTED : 1.0);
    float pouched = pouching * ease(0.02, 0.06, beyond) * ease(0.92, 0.82, height) * ease(0.0, 0.4, aloft);
    storm.x += pouched * medium_pouches.w * (medium_pouch(upright_m.xy) - 0.3);

    medium_Form form = medium_heap_form(storm, 0.0, upright_m.z, 3.0 * outward.y - 0.8 * height);
    form.ice = ice;
    form.skin_m = skin_m;
    vec2 downwind = vec2(medium_first.frame.x, medium_first.frame.z);
    form.comb_m.xy = downwind / dot(downwind, downwind) * (0.3 * medium_anvil.y * aloft * smooth_max(outward.x, 0.0, 0.08));
    form.density = mix(1.0, mix(MEDIUM_ICE_DENSITIES.x, MEDIUM_ICE_DENSITIES.y, ease(0.3, 0.03, beyond)), saturate(2.0 * ice));
    form.relief_m *= 1.0 - 0.8 * pouched;
    form.fibre_place = vec3(outward / (radius + 0.08) * (4.0 + 36.0 * (beyond - 0.3 * (height - 0.5))), 3.0 * height);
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
