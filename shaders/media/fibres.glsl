// Cirrus: ice that trails along the wind in thin, undulating sheets of fibres. The noise's x runs along the fibres.
#include "media/envelope/read.glsl"
#include "media/noise.glsl"

const float MEDIUM_VEIL = 0.05;  // half the thickness of the sheet of ice, as a share of the layer's

struct medium_Veil {
    float fullness;  // above 0 where there may be ice
    float outside_m;  // of the sheet, up or down
    float profile;
    vec3 place;
};

medium_Veil medium_veil(vec3 position_m) {
    vec3 level_m = vec3(position_m.xy, medium_base_m + 0.5 * medium_thickness_m);
    vec3 place = medium_noise_place(level_m);
    vec4 broad = medium_noise(place);
    float height = (position_m.z - level_m.z) / medium_thickness_m;
    float across = height - 0.5 * broad.b;

    medium_Veil veil;
    veil.fullness = 0.34 + 0.55 * medium_envelope(level_m).x / medium_thickness_m + 0.85 * broad.g;
    veil.outside_m = (abs(across) - MEDIUM_VEIL) * medium_thickness_m;
    veil.profile = saturate(1.0 - square(across / MEDIUM_VEIL));
    // Falling ice lags behind the wind, which bends each trail into a hook.
    veil.place = place * vec3(3.0, 7.0, 1.0) + medium_churn + vec3(0.45, 1.15, 0.4) * broad.gab + vec3(0.25, 0.05, 0.15) * across;
    return veil;
}

float medium_clear_m(medium_Veil veil) { return max(veil.outside_m, -2.0 * (veil.fullness + 0.15) * medium_thickness_m); }

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_veil(position_m)); }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    medium_Veil veil = medium_veil(position_m);
    float profile = mix(veil.profile, 1.33 * MEDIUM_VEIL, ease(0.1, 0.4, cell_m / medium_thickness_m));
    return medium_extinction_per_m * profile * 0.5 * square(saturate(veil.fullness));
}

vec2 medium_sample(vec3 position_m, float footprint_m) {
    medium_Veil veil = medium_veil(position_m);
    vec2 resolved = clamp(vec2(2.0) - footprint_m * medium_noise_per_m * vec2(100.0, 500.0), 0.0, 1.0);
    resolved *= medium_relief_m.yz / medium_relief_m.x;
    vec4 strands = medium_noise(veil.place);
    vec4 hairs = medium_noise(veil.place * vec3(4.0, 4.0, 2.0) + vec3(0.4, 0.45, 0.2) * strands.bag);
    float grain = resolved.x * (strands.g + 0.5 * strands.b) + resolved.y * hairs.g;
    float density = square(saturate(max(0.62 + grain, veil.fullness - 0.35)) * saturate(veil.fullness + 0.3 * grain * ease(-0.15, 0.2, veil.fullness)));
    return vec2(medium_extinction_per_m * veil.profile * density, medium_clear_m(veil));
}
