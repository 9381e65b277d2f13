// Layer clouds: one sheet whose thickness varies in patches, cells and waves, and falls to nothing in the gaps.
#include "media/envelope/column.glsl"

uniform vec4 u_sheet;  // the strengths of patches, cells and waves; the share of the thickness below the middle

const float WAVE_FREQUENCY = 0.4375;

// Crests across the wind; their bearing is rounded so that the pattern wraps.
float waves(vec2 place, vec2 bend) {
    vec2 wave_vector = round(u_grain * WAVE_FREQUENCY * 64.0) / 64.0;
    return sin(2.0 * PI * fract(dot(place, wave_vector) + 0.3 * bend.x));
}

Column envelope_column(vec2 place, float amount, float cell_m) {
    float cell = cell_m / u_size_m;
    vec2 bend = vec2(drifting_noise(place, 0.21875, 0.5, 1u), drifting_noise(place, 0.21875, 0.5, 2u));
    vec2 curl = vec2(drifting_noise(place, 0.875, 1.0, 5u), drifting_noise(place, 0.875, 1.0, 6u));
    // No patch is wider than a few clouds, so that any wide view has the coverage that was asked for.
    float patches = 0.62 * drifting_noise(place + 0.4 * bend, 0.15625, 0.25, 3u)
        + 0.55 * drifting_noise(place + 0.25 * bend, 0.34375, 0.375, 4u) + 0.35 * bend.y
        + 0.3 * ease(0.8, 0.3, cell) * curl.x;
    vec2 nearest = worley(vec3(place + 0.25 * bend + 0.09 * curl, 0.5 * u_lifetimes), PATTERN_PERIOD / 64, u_seed);
    float cells = ease(0.6, 0.25, cell) * (3.2 * sqrt(nearest.y - nearest.x + 0.02) - 3.0 * nearest.x + 0.2);
    float rolls = ease(1.0, 0.4, cell) * 1.4 * waves(place, bend) * ease(-1.0, 1.0, bend.y + 0.5 * patches);

    // Stretched at both ends, so that no sky is left at 1 and no cloud at 0.
    float centred = 2.0 * amount - 1.0;
    float excess = centred * (2.2 + 3.0 * square(square(centred))) + u_sheet.x * patches - 4.0 * ease(0.08, 0.0, amount);
    // The patches level off, so that cells and waves show in the thick of them too.
    float fullness = excess > 0.0 ? excess / (1.0 + 0.55 * excess) : excess;
    fullness = 0.55 * (fullness + u_sheet.y * cells + u_sheet.z * rolls);

    Column column;
    float half_m = 0.5 * (u_thickness_m - 0.5 * u_swell_m);
    float reach_m = half_m * (fullness > 0.0 ? fullness * inversesqrt(0.35 + fullness * fullness) : 1.7 * fullness);
    reach_m += (u_swell_m + 2.0 * half_m) * square(ramp(0.75, 1.0, amount)) - u_swell_m * ease(0.15, 0.0, amount);
    float middle_m = 2.0 * half_m * u_sheet.w;
    for (int quad = 0; quad < QUADS; quad++) {
        vec4 above_m = quad_heights_m(quad) - middle_m;
        vec4 away_m = max(above_m * (0.5 / (1.0 - u_sheet.w)), -above_m * (0.5 / max(u_sheet.w, 0.3)));
        column.depth_m[quad] = reach_m - (sqrt(away_m * away_m + square(0.2 * half_m)) - 0.2 * half_m);
        column.raggedness[quad] = vec4(mix(u_raggedness, 1.0, 0.6 * ease(0.6, -0.6, excess)));
    }
    return column;
}
