// Lenticular cloud: how far the wave lifts the air past saturation; its height from 0 to 1; the phase of the plates.
// Over mountains the waves are theirs. The day gives how patchy the moisture is.

vec4 plan_at(vec2 position_m, float amount) {
    vec2 place = pattern_place(position_m);
    vec2 across = 0.45 * vec2(-u_grain.y, u_grain.x);
    vec2 bent = place + 0.1 * drifting_pair(place, 0.5, 0.0, 1u);
    float crests = 0.62 * (drifting_noise(bent - across, 0.5, 1.0 / 64.0, 3u) + drifting_noise(bent + across, 0.5, 1.0 / 64.0, 3u));
    vec4 land = land_at(position_m);
    float wave = mix(crests + 0.18 * drifting_noise(bent, 1.25, 2.0 / 64.0, 4u), land.z, land.w);
    float moisture = u_day.x * drifting_noise(place, 11.0 / 64.0, 4.0 / 64.0, 5u) * (1.0 - 0.7 * land.w);
    float excess = wave + moisture + 7.0 * amount - 3.8 - 10.0 * ease(0.08, 0.0, amount);
    return vec4(excess / (1.0 + 0.2 * max(excess, 0.0)), ease(-1.5, 2.6, wave), 1.2 * drifting_noise(place, 0.25, 0.0, 6u), land.x);
}
