// Cirrus: a slow warp that turns the streaks, how much ice the heads make, and how high they are.
// The day gives how patchy the ice is, how drawn out into bands, and how much the streaks turn.

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    vec2 slow = drifting_pair(place, 6.0 / 64.0, 4.0 / 64.0, 1u);
    vec2 quick = drifting_pair(place, 21.0 / 64.0, 8.0 / 64.0, 3u);
    vec2 bent = place + 0.15 * quick + 0.4 * slow;
    vec2 along = 0.9 * u_day.y * u_grain;
    float bands = drifting_noise(bent - along, 23.0 / 64.0, 0.5, 5u) + drifting_noise(bent, 23.0 / 64.0, 0.5, 5u)
        + drifting_noise(bent + along, 23.0 / 64.0, 0.5, 5u);
    float patches = 0.4 * bands + 0.45 * drifting_noise(bent, 49.0 / 64.0, 0.75, 6u) + 0.3 * drifting_noise(bent, 1.75, 1.0, 7u);
    patches = 0.8 * patches + 0.6 * drifting_noise(bent, 7.0 / 64.0, 0.25, 9u);
    float level = 8.0 * amount - 4.5 + u_day.x * patches + 5.0 * square(ramp(0.7, 1.0, amount)) - 10.0 * ease(0.08, 0.0, amount);
    return vec4(u_size_m * u_day.z * (0.55 * slow + 0.07 * quick), level, drifting_noise(bent, 15.0 / 64.0, 0.25, 8u));
}
