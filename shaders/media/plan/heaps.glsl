// Cumulus: a slow warp that hides the tiles' repeat, and by how much the large and the small clouds grow or shrink.
// The day gives how clustered they are, how drawn out into streets, and how far the small ones are favoured.
#include "media/plan/masses.glsl"

const float THIN_SKY_SMALLNESS = MEDIUM_HAS_MASSES == 1 ? 0.7 : 1.6;

// The air that sinks between storms keeps towers down, and leaves room for small clouds.
vec2 storms_favour(vec2 position_m, float amount) {
#if AMONG_STORMS
    return vec2(-1.6, 0.3) * ease(0.5, 0.0, crowding_at(position_m)) * ease(0.6, 0.4, amount);
#else
    return vec2(0.0);
#endif
}

float mass_favour(vec2 centre_m, float amount) {
    vec2 place = pattern_place(centre_m);
    float favour = u_day.x * drifting_noise(place, 5.0 / 64.0, 0.125, 5u) + 0.8 * drifting_noise(place, 23.0 / 64.0, 0.1875, 6u);
    return favour - u_day.z + storms_favour(centre_m, amount).x;
}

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
    vec2 favour = u_day.x * clusters * vec2(1.0, 0.5) + 0.5 * own + vec2(kinds, THIN_SKY_SMALLNESS * ease(0.6, 0.25, amount) - 0.7 * kinds);
    favour += storms_favour(position_m, amount);
#if MEDIUM_HAS_MASSES
    float large = masses_growth(position_m, u_size_m * warp);
#else
    float large = heap_growth(amount, favour.x);
#endif
    return u_size_m * vec4(warp, large, heap_growth(amount, favour.y));
}
