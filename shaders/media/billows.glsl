// Water clouds: an envelope whose surface is pushed in and out by three scales of noise, and cut off at the base.
#include "media/envelope/read.glsl"
#include "media/noise.glsl"

uniform float u_medium_hang_m;  // how far cloud may hang below its base
uniform vec2 u_medium_edge_m;  // over which firm and ragged cloud reach full density
uniform vec2 u_medium_ripening;  // the density at the base, and the inverse of the height at which it is full

float medium_hang_m = HOIST(u_medium_hang_m);
vec2 medium_edge_m = HOIST(u_medium_edge_m);
vec2 medium_ripening = HOIST(u_medium_ripening);

// Whole-number rotations, 7 and 12 times enlarging: the scales wrap together, yet share no axis.
const mat3 MEDIUM_TO_MIDDLE = mat3(2.0, 3.0, 6.0, 3.0, -6.0, 2.0, 6.0, 2.0, -3.0);
const mat3 MEDIUM_TO_FINE = mat3(8.0, -4.0, 8.0, 8.0, 8.0, -4.0, -4.0, 8.0, 8.0);

struct medium_Coarse {
    float depth_m;
    float above_base_m;
    float raggedness;
    float density;
    float relief;  // of the finer scales
    vec3 place;  // in the middle scale's noise
};

// `sharpness` fades the noise out where it cannot be resolved.
medium_Coarse medium_coarse(vec3 position_m, float sharpness) {
    vec2 envelope = medium_envelope(position_m);
    vec3 place = medium_noise_place(position_m);
    float ice = MEDIUM_FREEZES == 1 ? max(-envelope.y, 0.0) : 0.0;
    vec4 noise = sharpness * (1.0 - 0.8 * ice) * medium_noise(place);
    float height_m = position_m.z - medium_base_m;
    float ripe = saturate(height_m * medium_ripening.y);

    medium_Coarse coarse;
    coarse.raggedness = max(abs(envelope.y), saturate(0.8 - 1.5 * ripe));
    coarse.relief = 1.0 - 0.88 * ice;
    coarse.depth_m = envelope.x + medium_relief_m.x * mix(noise.r, noise.g, 0.45 * coarse.raggedness);
    coarse.depth_m = min(coarse.depth_m, medium_thickness_m - height_m - 0.3 * medium_relief_m.y);
    coarse.above_base_m = height_m + medium_hang_m * (noise.g + 0.5 * noise.b);
    // Rising air condenses more water the higher it gets; extinction grows about as the root of the height.
    coarse.density = mix(medium_ripening.x, 1.0, sqrt(ripe)) * square(1.0 - 0.8 * ice);
    coarse.place = MEDIUM_TO_MIDDLE * place + medium_churn + (0.06 + 0.22 * coarse.raggedness) * noise.bag;
    return coarse;
}

// Allows for all but the rarest excursions of the finer noise, and for the coarse noise's slope.
float medium_clear_m(medium_Coarse coarse, vec3 position_m) {
    float beside_m = -0.75 * (coarse.depth_m + (0.3 + 0.3 * coarse.raggedness) * medium_relief_m.y);
    return max(beside_m, medium_base_m - medium_hang_m - position_m.z);
}

float medium_clearance_m(vec3 position_m) { return medium_clear_m(medium_coarse(position_m, 1.0), position_m); }

float medium_mean_extinction(vec3 position_m, float cell_m) {
    float cell_periods = cell_m * medium_noise_per_m;
    medium_Coarse coarse = medium_coarse(position_m, ease(0.2, 0.04, cell_periods));
    float edge_m = mix(medium_edge_m.x, medium_edge_m.y, square(coarse.raggedness));
    float blur_m = 0.5 * min(cell_m, 0.25 * medium_thickness_m) + 0.4 * medium_relief_m.y;
    float filled = ease(-blur_m, blur_m + 1.2 * edge_m, coarse.depth_m) * ease(-0.5, 0.5, coarse.above_base_m / medium_hang_m);
    return medium_extinction_per_m * coarse.density * filled;
}

vec2 medium_billows(vec3 position_m, float footprint_m, bool has_grain) {
    medium_Coarse coarse = medium_coarse(position_m, 1.0);
    float footprint_periods = footprint_m * medium_noise_per_m;
    vec2 resolved = clamp(vec2(2.0) - footprint_periods * vec2(60.0, 400.0), 0.0, 1.0);
    resolved.y = has_grain ? resolved.y : 0.0;
    vec4 middle = resolved.x * medium_noise(coarse.place);
    vec3 fine_place = MEDIUM_TO_FINE * coarse.place + (0.3 + 0.6 * coarse.raggedness) * middle.bag;
    vec4 fine = has_grain ? resolved.y * (textureLod(u_grain_noise, fine_place, 0.0) - 0.5) : vec4(0.0);

    // Evaporating cloud is drawn out into sheets and threads, which the zero surfaces of a smooth noise resemble.
    vec2 threads = 0.135 * resolved - abs(vec2(middle.a, fine.a));
    float billows_m = dot(medium_relief_m.yz, vec2(middle.r, fine.r));
    float wisps_m = dot(medium_relief_m.yz, vec2(1.3, 2.0) * vec2(middle.g, fine.g) + vec2(2.0, 3.0) * threads);
    float pushed_m = coarse.relief * mix(billows_m, wisps_m, coarse.raggedness);
    // An edge sharper than a pixel would sparkle as it moves.
    float blur_m = 0.6 * min(footprint_m, 0.25 * medium_relief_m.x);
    pushed_m += 0.3 * blur_m;
    float depth_m = min(coarse.depth_m + pushed_m, coarse.above_base_m + pushed_m * medium_hang_m / medium_relief_m.x * 2.0);
    depth_m = min(depth_m, position_m.z - medium_base_m + medium_hang_m);
    float edge_m = mix(medium_edge_m.x, medium_edge_m.y, square(coarse.raggedness));
    float filled = saturate(depth_m / (edge_m + blur_m));
    filled *= mix(1.0, filled, 0.7 * coarse.raggedness);
    float clear_m = depth_m > 0.0 ? -0.7 * depth_m : max(-0.4 * depth_m, medium_clear_m(coarse, position_m));
    return vec2(medium_extinction_per_m * coarse.density * filled, clear_m);
}

vec2 medium_sample(vec3 position_m, float footprint_m) { return medium_billows(position_m, footprint_m, true); }

#define MEDIUM_HAS_BULK
float medium_bulk_extinction(vec3 position_m, float footprint_m) {
    return medium_billows(position_m, footprint_m, false).x;
}
