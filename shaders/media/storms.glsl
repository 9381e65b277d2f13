// Cumulonimbus: a simulated storm, and a tile of lesser clouds.
#define MEDIUM_INSETS vec2(0.2, -0.9)  // or its sunlit flanks come out darker than the path tracer finds them
#include "media/heaped.glsl"
#include "media/pouches.glsl"
#include "media/tiles/storm.glsl"
#include "media/shelves.glsl"

uniform vec3 u_medium_anvil;  // how far its ice has spread beyond what was simulated; how frozen it is; its place in the noise
vec3 medium_anvil = HOIST(u_medium_anvil);

const float MEDIUM_TOWER_RADIUS = 0.055;  // in the storm's tile
const vec2 MEDIUM_ICE_DENSITIES = vec2(0.05, 0.2);  // far out, where the anvil lets light through, and by the tower
const float MEDIUM_FLATTEST = 0.3;
const float MEDIUM_WEAR = 0.2;  // of the flattest lesser clouds, for each metre of height
const float MEDIUM_RIB_CELLS = 1.1;
const float MEDIUM_SKIN_CELLS = 4.5;  // over which the ice thins out, downwind

#if MEDIUM_SPREADS
const float MEDIUM_TIERS = 4.0;
const float MEDIUM_TIER_HEIGHT = 0.13, MEDIUM_TIER_SWAY = 0.008;  // of the layer's thickness
const float MEDIUM_TIER_REACH = 0.03;  // the farthest that a shelf strays from its level, likewise

// Tiers of shelves, the lowest of which reach farthest from the tower. They come and go with the storm.
medium_Form medium_with_shelves(medium_Form form, vec2 outward, float height, float growth_m) {
    float tier = clamp(floor(height / MEDIUM_TIER_HEIGHT), 0.0, MEDIUM_TIERS - 1.0);
    float above = height - MEDIUM_TIER_HEIGHT * (tier + 0.5);
    vec4 patches = medium_noise(u_noise, vec3(outward * vec2(1.6, 2.9), 0.29 * tier) + medium_anvil.z);
    float nearness = 0.9 - 4.5 * length(outward) + growth_m / medium_first.scale.x;
    float moisture = nearness - 0.5 * tier + dot(patches.gar, vec3(0.85, 0.4, 0.35));
    float above_m = medium_thickness_m * (above - MEDIUM_TIER_SWAY * patches.b);
    form = medium_with_shelf(form, medium_Shelf(above_m, 0.7 * moisture, 1.9, 0.13, ease(-1.0, 1.0, patches.b)));
    // Only this tier was read, so a leap must stop short of the next.
    float next = max(MEDIUM_TIER_HEIGHT - abs(above), height - MEDIUM_TIER_HEIGHT * (MEDIUM_TIERS - 0.5)) - MEDIUM_TIER_REACH;
    float too_dry_m = 2.0 * medium_first.scale.x * max(-2.5 - nearness - medium_spreading, 0.0);
    form.depth_m = max(form.depth_m, -next * medium_thickness_m - too_dry_m);
    return form;
}
#endif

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
    vec4 broad = medium_noise(u_noise, vec3(outward * vec2(1.6, 2.2), 0.55 * height + 0.7 * outward.x) + medium_anvil.z);
    vec2 drawn = broad.ba * (0.03 * aloft * min(beyond, 0.25)) - outward * (spread * beyond / radius);
    float pressed = 0.9 + (height - 0.9) * (1.0 + 4.0 * medium_anvil.x * ease(0.3, 0.6, height) * min(beyond, 0.4) * step(height, 0.9));
    vec4 storm = medium_storm(plan, drawn, pressed * medium_thickness_m);
    float ice = medium_anvil.y * aloft * max(ease(1.3, 0.5, storm.w), ease(0.0, 0.06, beyond));
    storm.x += ice * medium_first.scale.x * 1.1 * ease(0.5, 0.2, radius) * ease(1.0, 0.93, height);
    storm.x += medium_first.scale.x * mix(0.6 * broad.b, 0.5 * clamp(broad.g, -2.0, 2.0) * lee, ice) * ease(0.93, 0.8, height) * ease(0.05, 0.25, height) * ease(-6.0, -2.0, storm.x / medium_first.scale.x);
    storm.x -= medium_first.scale.x * 1.5 * ease(0.25, 0.0, storm.w) * (1.0 - ice);
    float skin_m = ice * medium_first.scale.x * MEDIUM_SKIN_CELLS * mix(0.08, 1.0, lee) * (1.0 + ease(0.85, 0.6, height));
    storm.x += 0.45 * skin_m * ease(0.56, 0.4, radius) * ease(1.02, 0.9, height);
    // Pulses of outflow leave ribs that fan out from the tower.
    vec3 fan = vec3(outward / (radius + 0.06) * (0.3 + 0.5 * beyond) + 0.004 * broad.ba, 0.25 * height);
    vec4 ribs = medium_noise(u_noise, fan + medium_anvil.z);
    storm.x += medium_first.scale.x * MEDIUM_RIB_CELLS * ice * ease(1.0, 0.9, height) * ease(-7.0, -3.0, storm.x / medium_first.scale.x) * (ribs.r + 0.5 * ribs.g);
    storm.x *= 1.0 - 0.6 * max(spread, 0.0);
    float pouched = saturate(medium_pouches.w / medium_first.scale.x) * ease(0.02, 0.06, beyond) * ease(0.92, 0.82, height) * ease(0.0, 0.4, aloft);
    storm.x += pouched * medium_pouches.w * (medium_pouch(upright_m.xy) - 0.3);

    // The lesser clouds tower only on the storm's flanks. Farther out, its sinking air holds them down.
    float tops = mix(MEDIUM_FLATTEST, 1.0, ease(0.36, 0.1, radius) * saturate(1.0 + plan.z / (8.0 * medium_first.scale.x)));
    vec4 lesser = medium_heap(medium_second, upright_m.xy, upright_m.z * inversesqrt(tops), plan.w);
    lesser.x = (0.3 + 0.5 * tops) * lesser.x - MEDIUM_WEAR * (1.0 - tops) * max(upright_m.z - 0.03 * medium_thickness_m, 0.0);
    lesser.x -= 0.8 * medium_second.scale.x * ease(0.45, 0.1, lesser.w);
    lesser.w *= 0.1 + 0.9 * tops;
    float grown_cells = plan.w / medium_first.scale.x;
    medium_Form form = medium_joined(storm, lesser, upright_m.z, 3.0 * grown_cells / (1.0 + abs(grown_cells)) - 5.0 * height);
    form.ice = ice;
    form.skin_m = skin_m;
    vec2 downwind = vec2(medium_first.frame.x, medium_first.frame.z);
    form.comb_m.xy = downwind / dot(downwind, downwind) * (0.45 * medium_anvil.y * aloft * smooth_max(outward.x, 0.0, 0.08));
    form.density = mix(1.0, mix(MEDIUM_ICE_DENSITIES.x, MEDIUM_ICE_DENSITIES.y, ease(0.3, 0.03, beyond)), saturate(2.0 * ice));
    form.relief_m *= 1.0 - 0.8 * pouched;
    form.fibre_place = vec3(outward / (radius + 0.08) * (1.6 + 6.0 * (beyond - 0.3 * (height - 0.5))), 0.5 * height);
#if MEDIUM_SPREADS
    form = medium_with_shelves(form, outward, height, plan.z);
#endif
    return form;
}
