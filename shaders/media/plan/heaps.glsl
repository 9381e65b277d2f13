// Cumulus: a slow warp that hides the tiles' repeat, and by how much the large and the small clouds grow or shrink.
// The day gives how clustered they are, how drawn out into streets, and how far the small ones are favoured.
#include "media/plan/growth.glsl"

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    // A steeper warp would draw turrets out into pillars.
    vec2 warp = 0.75 * drifting_pair(place, 3.0 / 64.0, 3.0 / 64.0, 1u) + 0.04 * drifting_pair(place, 17.0 / 64.0, 4.0 / 64.0, 3u);
    vec2 along = 2.2 * u_day.y * u_grain;
    float clusters = 0.7 * (drifting_noise(place, 8.0 / 64.0, 0.875, 5u) + drifting_noise(place + along, 8.0 / 64.0, 0.875, 5u));
    // A slope across a large cloud would plane its flank.
    vec2 own = vec2(drifting_noise(place, 9.0 / 64.0, 1.0, 6u), drifting_noise(place, 19.0 / 64.0, 1.0, 7u));
    float kinds = 0.6 * drifting_noise(place, 6.0 / 64.0, 0.625, 8u) - u_day.z;
    // Small clouds are scattered more evenly, and are the last to go as the sky clears.
    vec2 favour = u_day.x * clusters * vec2(1.0, 0.5) + 0.5 * own + vec2(kinds, 0.7 * ease(0.6, 0.25, amount) - 0.7 * kinds);
#if AMONG_STORMS
    // The air that sinks between storms keeps towers down.
    favour += vec2(-1.6, 0.3) * ease(0.5, 0.0, crowding_at(position_m)) * ease(0.6, 0.4, amount);
#endif
    return u_size_m * vec4(warp, heap_growth(amount, favour.x), heap_growth(amount, favour.y));
}
