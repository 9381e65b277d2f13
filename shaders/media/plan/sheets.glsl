// Layer clouds: a slow warp, how far the air is from half covered, and which of the two tiles a region leans to.
// The day gives how patchy the sheet is, how drawn out the patches are, and which tile is favoured.

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    vec2 slow = drifting_pair(place, 3.0 / 64.0, 2.0 / 64.0, 1u);
    vec2 quick = drifting_pair(place, 11.0 / 64.0, 6.0 / 64.0, 3u);
    vec2 bent = place + 0.5 * quick + slow;
    vec2 along = 4.0 * u_day.y * u_grain.yx * vec2(1.0, -1.0);
    float patches = 0.55 * (drifting_noise(bent, 7.0 / 64.0, 0.25, 5u) + drifting_noise(bent + along, 7.0 / 64.0, 0.25, 5u))
        + 0.5 * drifting_noise(bent, 15.0 / 64.0, 0.375, 6u) + 0.3 * drifting_noise(bent, 37.0 / 64.0, 0.75, 7u)
        + 0.17 * drifting_noise(bent, 83.0 / 64.0, 1.0, 9u);

    // In deviations of the tiles. A field has edges: it ends sooner than it thickens.
    float level = 9.0 * amount - 4.2 + u_day.x * patches;
    float thickening = drifting_noise(bent, 4.0 / 64.0, 0.125, 10u);  // where the cells merge, and where they stay apart
    float moisture = level > 0.0 ? level / (1.0 + 0.42 * level * ease(1.3, -0.6, thickening)) : level * (1.0 - 0.35 * level);
    moisture += 6.0 * square(ramp(0.7, 1.0, amount)) - 20.0 * ease(0.08, 0.0, amount);
    float leaning = drifting_noise(bent, 5.0 / 64.0, 0.125, 8u) + 0.4 * patches + 0.4 * thickening + u_day.z;
    return vec4(u_size_m * (0.85 * slow + 0.09 * quick), max(moisture, -9.0), ease(-1.1, 1.1, leaning));
}
