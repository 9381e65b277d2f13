// Where towers have met a stable level and died, they leave thin, smooth shelves, which the wind draws into streaks.
#include "media/heaped.glsl"

uniform vec4 u_medium_shelves;  // 1 / the warp's deviation; how much of the sky they leave free; their height; half thickness
uniform vec2 u_medium_shelf_build;  // their density, and how far beyond the towers they spread

vec4 medium_shelves = HOIST(u_medium_shelves);
vec2 medium_shelf_build = HOIST(u_medium_shelf_build);

// `slow` is smooth noise of deviation 1. `room` falls below 0 away from towers.
medium_Form medium_with_shelves(medium_Form form, vec2 slow, float room) {
    float reach = min(slow.x * slow.y - medium_shelves.y, room + medium_shelf_build.y);
    float level_m = medium_shelves.z * (1.0 + 0.05 * (slow.x - slow.y));
    float depth_m = medium_shelves.w * min(3.0 * reach, 1.0) - abs(form.height_m - level_m);
    float share = ease(-2.5, 0.5, (depth_m - form.depth_m) / form.relief_m);
    vec3 streaks = vec3(0.3 * slow.x, 0.12 * slow.y, 0.05 * form.height_m / medium_shelves.w);
    form.fibre_place = form.ice < 0.5 ? streaks : form.fibre_place;
    form.depth_m = max(form.depth_m, depth_m);
    form.skin_m *= 1.0 - share;
    form.vigour *= 1.0 - share;
    form.velocity_m_per_s *= 1.0 - share;
    form.relief_m *= 1.0 - 0.5 * share;
    form.density = mix(form.density, medium_shelf_build.x, share);
    form.ice = max(form.ice, share * (1.0 - 0.8 * medium_shelf_build.x));
    return form;
}
