// Layer clouds: a slow warp, how far the air is from half covered, and by how many metres the land lifts it.
// The day gives how patchy the sheet is, how drawn out the patches are, how well the cells keep apart, and the
// broad bands in a cloud width.

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    vec2 slow = drifting_pair(place, 4.0 / 64.0, 2.0 / 64.0, 1u);
    vec2 quick = drifting_pair(place, 13.0 / 64.0, 6.0 / 64.0, 3u);
    vec2 bent = place + 0.4 * quick + 0.8 * slow;
    vec2 along = 3.0 * u_day.y * u_grain.yx * vec2(1.0, -1.0);
    float patches = 0.42 * (drifting_noise(bent - along, 8.0 / 64.0, 0.25, 5u) + drifting_noise(bent, 8.0 / 64.0, 0.25, 5u)
        + drifting_noise(bent + along, 8.0 / 64.0, 0.25, 5u));
    patches = 0.75 * patches + 0.42 * drifting_noise(bent, 17.0 / 64.0, 0.375, 6u) + 0.4 * drifting_noise(bent, 37.0 / 64.0, 0.75, 7u);
    // Long waves lift the air in broad bands. Their wave vector is a whole number of turns in the pattern's period.
    vec2 bearing = normalize(u_grain + (4.0 * u_day.y - 2.4) * vec2(-u_grain.y, u_grain.x));
    vec2 across = round(u_day.w * float(PATTERN_PERIOD) * bearing) / float(PATTERN_PERIOD);
    patches += 1.25 * sign(u_day.w) * sin(2.0 * PI * fract(dot(place, across)) + 1.6 * drifting_noise(place, 2.0 / 64.0, 2.0 / 64.0, 9u) + 0.3 * slow.x + 40.0 * u_day.x);

    // In deviations of the tiles. A field has edges: it ends sooner than it thickens.
    vec4 land = land_at(position_m);
    float level = 11.0 * amount - 5.2 + u_day.x * patches + land.y;
    float thickening = drifting_noise(bent, 5.0 / 64.0, 0.125, 10u);  // where the cells merge, and where they stay apart
    float moisture = level > 0.0 ? level / (1.0 + level * (0.3 * ease(0.9, -1.0, thickening) + u_day.z * ease(1.0, 0.7, amount))) : level * (1.0 - 0.35 * level);
    moisture += 6.0 * square(ramp(0.75, 1.0, amount)) - 20.0 * ease(0.08, 0.0, amount);
    return vec4(u_size_m * (0.65 * slow + 0.08 * quick), max(moisture, -9.0 - 9.0 * ease(0.02, 0.0, amount)), land.x);
}
