// How the air dims and scatters light. A vec4 of light holds four wavelengths, blue first.
// Haze is delta-scaled: light in its forward peak stays in the beam, and only the camera sees the peak itself
// (Nakajima and Tanaka).
#include "common/filter.glsl"
#include "air/profile.glsl"

uniform mat4 u_air_depths;  // a column for each constituent: its vertical optical depth
uniform mat4x3 u_rec709_from_samples;
uniform sampler2D u_air_columns;
uniform sampler2D u_air_diffuse;  // log of the mean diffuse radiance, for unit illuminance
uniform sampler2D u_air_flow;  // its mean direction (toward the light, up), at the first and last wavelength

const float HAZE_KEPT = 1.0 - HAZE_ALBEDO * HAZE_PEAK_SHARE;
const vec4 DELTA_SCALE = vec4(1.0, HAZE_KEPT, HAZE_KEPT, 1.0);
const float HAZE_LOBE_G = 0.63;
const float HAZE_PEAK_G = 0.9;
const float BODY_RADIUS_RAD = 0.00465;
const vec4 BAND_PLACES = vec4(0.0, 0.42, 0.73, 1.0);
const vec2 LIGHT_ROOTS = vec2(-0.65, 1.0);  // the signed root of the light's sine, across the diffuse tables

struct Parcel {
    float altitude_m;
    vec4 extinction_per_m;
    vec4 rayleigh_per_m;
    vec4 haze_per_m;  // scattering outside the forward peak
};

Parcel air_parcel(mat4 depths, float altitude_m) {
    vec4 density = air_densities_per_m(altitude_m);
    vec4 rayleigh = depths[0] * density.x;
    vec4 haze = depths[1] * density.y + depths[2] * density.z;
    return Parcel(
        clamp(altitude_m, 0.0, AIR_TOP_M), rayleigh + HAZE_KEPT * haze + depths[3] * density.w, rayleigh,
        HAZE_ALBEDO * (1.0 - HAZE_PEAK_SHARE) * haze);
}

vec4 air_columns(float altitude_m, float sine) {
    vec2 unit = sqrt(max(vec2((sine - horizon_sine(altitude_m)) / 1.2, altitude_m / AIR_TOP_M), 0.0));
    return fine_fetch(u_air_columns, table_uv(unit, COLUMNS_SIZE));
}

// The share of the sun's or moon's light that reaches a point, when `sine` is that of its elevation there.
vec4 beam_share(mat4 depths, float altitude_m, float sine) {
    float risen = ease(-BODY_RADIUS_RAD, BODY_RADIUS_RAD, sine - horizon_sine(altitude_m));
    return risen * exp(-(depths * (DELTA_SCALE * air_columns(altitude_m, sine))));
}

struct Diffuse {
    vec4 mean;
    vec4 flow;
};

Diffuse diffuse_share(float altitude_m, float sine) {
    float across = ramp(LIGHT_ROOTS.x, LIGHT_ROOTS.y, sine * inversesqrt(abs(sine) + 1e-12));
    vec2 uv = table_uv(vec2(across, sqrt(sqrt(altitude_m / AIR_TOP_M + 1e-4)) / 0.9 - 0.1 / 0.9), DIFFUSE_SIZE);
    return Diffuse(exp(fine_fetch(u_air_diffuse, uv)), fine_fetch(u_air_flow, uv));
}

float air_lobe(float g, float cosine) {
    float spread = 1.0 + g * g - 2.0 * g * cosine;
    return (1.0 - g * g) / (4.0 * PI * spread * sqrt(spread));
}

// Rayleigh's, with depolarisation, and the haze's. `peak` is 1 to show the aureole, 0 to leave it in the beam.
vec2 air_phases(float cosine, float peak) {
    float haze = mix(air_lobe(HAZE_LOBE_G, cosine), air_lobe(-0.4, cosine), 0.03)
        + peak * HAZE_PEAK_SHARE / (1.0 - HAZE_PEAK_SHARE) * air_lobe(HAZE_PEAK_G, cosine);
    return vec2((0.7605 + 0.7185 * cosine * cosine) / (4.0 * PI), haze);
}

// The planet's normal below a point of a ray that starts over the map's origin.
vec3 planet_normal(Ray ray, float distance_m) {
    return normalize(ray.origin_m + distance_m * ray.direction + vec3(0.0, 0.0, PLANET_RADIUS_M));
}

struct Scattered {
    vec4 beam_per_m;
    vec4 diffuse_per_m;
};

// What a parcel sends back along a ray, for unit illuminance from `light`.
Scattered air_scattered(mat4 depths, Parcel parcel, vec3 normal, vec3 direction, vec3 light, vec2 phases) {
    float sine = dot(normal, light);
    float rise = dot(normal, direction);
    vec2 looking = vec2((dot(direction, light) - rise * sine) * inversesqrt(max(1.0 - sine * sine, 1e-4)), rise);
    Diffuse diffuse = diffuse_share(parcel.altitude_m, sine);
    vec4 along = mix(vec4(dot(diffuse.flow.xy, looking)), vec4(dot(diffuse.flow.zw, looking)), BAND_PLACES);
    return Scattered(
        beam_share(depths, parcel.altitude_m, sine) * (parcel.rayleigh_per_m * phases.x + parcel.haze_per_m * phases.y),
        diffuse.mean * (parcel.rayleigh_per_m + parcel.haze_per_m * max(1.0 + 3.0 * HAZE_LOBE_G * along, 0.1)));
}

// Crosses a step, dimming `transmittance`. Returns the length by which light scattered in the step counts.
vec4 cross_air(Parcel parcel, float step_m, inout vec4 transmittance) {
    vec4 depth = parcel.extinction_per_m * step_m;
    vec4 passed = exp(-depth);
    // The series avoids the cancellation in thin steps.
    vec4 mean = mix((1.0 - passed) / max(depth, 0.01), 1.0 - 0.5 * depth, lessThan(depth, vec4(0.01)));
    vec4 weight_m = transmittance * mean * step_m;
    transmittance *= passed;
    return weight_m;
}

// Where a ray meets the ground or leaves the air.
float air_end_m(Ray ray) { return min(distance_down_to(ray, 0.0), max(span_below(ray, 1.01 * AIR_TOP_M).y, 1.0)); }

// Spreads steps from 0 to 1 over a ray, closest together where it is lowest.
float air_step_place(float share, bool descends) { return descends ? share * (2.0 - share) : share * share; }
