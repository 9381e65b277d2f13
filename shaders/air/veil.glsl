// A sheet of ice too thin to count as cloud, high up: banks, combed into long streaks.
// Few days with cloud are quite without one.
#include "air/air.glsl"
#include "air/atmosphere.glsl"
#include "noise/volumes.glsl"

uniform vec2 u_veil;  // its altitude; the vertical optical depth of a fairly thick streak
uniform mat2 u_veil_frame;  // from metres to the noise, whose period is twice as long along the streaks as across
uniform vec3 u_veil_offset;

const float VEIL_LOBE_G = 0.55;  // of what is left without the forward peak
const float VEIL_EVEN_SHARE = 0.35;  // ice throws more light sideways and back than one lobe does
const float VEIL_ALBEDO_BELOW = 0.3;  // of the air, land and clouds that light it from below
const float VEIL_LEAST_SINE = 0.05;  // the sheet has some thickness, so no ray runs within it for ever
const float VEIL_GRAZING_SINE = 0.13;  // seen more nearly edge on, its streaks would be ruled lines
const float VEIL_SMEAR_M = 35.0;  // a slanting ray crosses many fibres within that thickness, and they blend
const vec2 VEIL_CLEARANCE_M = vec2(1500.0, 4500.0);  // it fades as the camera climbs to it, and never shows as a surface

// Whole numbers, so that all scales wrap together. Fibres lie aslant the streaks, as ice that falls from them does.
const mat2 VEIL_TO_STREAKS = mat2(3.0, 0.0, 0.0, 3.0);
const mat2 VEIL_TO_FIBRES = mat2(3.0, -10.0, 1.0, 8.0);
const mat2 VEIL_TO_TUFTS = mat2(24.0, -11.0, 6.0, 17.0);

// Noise of deviation 1, which fades to 0 as a pixel's footprint, in periods, outgrows its features.
vec4 veil_noise(mat2 finer, vec3 place, vec3 bent, float footprint) {
    const float FEATURES = 14.0;  // across a period
    float resolved = saturate(1.2 - footprint * length(finer[1]) * FEATURES);
    return resolved * (textureLod(u_noise, vec3(finer * place.xy, place.z) + bent, 0.0) - 0.5) / NOISE_DEVIATION;
}

float veil_depth(vec2 position_m, float footprint_m) {
    vec3 place = vec3(u_veil_frame * position_m, 0.0) + u_veil_offset;
    float footprint = footprint_m * length(u_veil_frame[0] + u_veil_frame[1]);
    vec4 banks = veil_noise(mat2(1.0), place, vec3(0.0), footprint);
    vec4 streaks = veil_noise(VEIL_TO_STREAKS, place, 0.02 * banks.bag, footprint);
    vec4 tufts = ease(-1.0, 1.5, streaks.r) * veil_noise(VEIL_TO_TUFTS, place, vec3(0.0), footprint);
    vec3 bent = 0.16 * banks.abb + 0.03 * streaks.baa + 0.015 * tufts.gba;
    vec4 fibres = veil_noise(VEIL_TO_FIBRES, place, bent, footprint);
    float combed = ease(-1.2, 1.2, banks.a + 0.5 * streaks.b) * fibres.g + 0.5 * tufts.g;
    float moisture = 0.65 * banks.b + 0.25 * banks.g + 0.3 * streaks.g + 0.06 * combed;
    return u_veil.y * square(max(moisture + 0.3, 0.0)) * exp(0.13 * combed);
}

// What it adds to the sky's radiance, which at dusk may be negative.
vec3 veil_light(Ray ray, float pixel_angle_rad) {
    float distance_m = min(span_below(ray, u_veil.x).y, 1e6);
    vec3 position_m = ray_point(ray, max(distance_m, 0.0));
    float sine = length(vec2(local_direction(ray.direction, position_m.xy).z, VEIL_LEAST_SINE));
    float footprint_m = max(distance_m * pixel_angle_rad * inversesqrt(sine), VEIL_SMEAR_M / square(sine));
    float depth = veil_depth(position_m.xy, footprint_m) / sine;
    depth *= ease(VEIL_CLEARANCE_M.x, VEIL_CLEARANCE_M.y, u_veil.x - ray.origin_m.z);
    float phase = mix(air_lobe(VEIL_LOBE_G, dot(ray.direction, u_key_direction)), 0.25 / PI, VEIL_EVEN_SHARE);
    float from_below = 0.5 * VEIL_ALBEDO_BELOW * max(u_key_direction.z, 0.0) / PI;
    vec3 lit = key_light(position_m) * (phase + from_below) + sky_irradiance(u_veil.x) / PI;
    depth *= ease(VEIL_LEAST_SINE, VEIL_GRAZING_SINE, sine);
    Haze before = aerial_perspective(ray.direction, distance_m);
    vec3 hidden = aerial_perspective(ray.direction, NO_HIT_M).radiance - before.radiance;
    return (1.0 - exp(-depth)) * (before.transmittance * lit - hidden);
}
