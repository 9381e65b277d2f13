// The eddies that are too small for the simulation, carried along by its flow.
//
// Noise that followed the flow for good would be drawn out into threads. So there are two copies, each of which
// lives for one turn of an eddy and is then born again elsewhere, while the other is at its strongest (Neyret 2003).
// The turn's phase changes from place to place, so that no pulse shows.
#include "media/noise.glsl"

uniform mat3 u_medium_to_noise;  // tilted, so that a thin layer does not cut the same slice from every tile
uniform vec4 u_medium_noise_offset;  // in w, the turns gone by
uniform vec4 u_medium_eddies;  // periods of the noise in a metre; the seconds of a turn; the weight of the grain
uniform vec3 u_medium_rebirth;  // from one life's place in the noise to the next's

vec3 medium_rebirth = HOIST(u_medium_rebirth);
mat3 medium_to_noise = mat3(HOIST(u_medium_to_noise[0]), HOIST(u_medium_to_noise[1]), HOIST(u_medium_to_noise[2]));
vec4 medium_noise_offset = HOIST(u_medium_noise_offset);
vec4 medium_eddies = HOIST(u_medium_eddies);

// A whole-number rotation, 7 times enlarging: the scales wrap together, yet share no axis.
const mat3 MEDIUM_TO_GRAIN = mat3(2.0, 3.0, 6.0, 3.0, -6.0, 2.0, 6.0, 2.0, -3.0);

const float MEDIUM_WRINKLE = 0.008;  // how far the grain carries the air, in periods of the noise
const float MEDIUM_MEAN_THREADS = 0.36;
const float MEDIUM_GRAIN_FINENESS = 100.0;  // its middling features, across a period of the noise

vec3 medium_noise_place(vec3 position_m, float zoom) { return zoom * (medium_to_noise * position_m + medium_noise_offset.xyz); }

float medium_grain_resolved(float footprint_m) { return saturate(1.45 - footprint_m * medium_eddies.x * MEDIUM_GRAIN_FINENESS); }

// The smallest lobes, and how far the smallest eddies have carried the air. It fades where a pixel cannot resolve it.
vec4 medium_grain(vec3 grain_place, float footprint_m) {
    return medium_grain_resolved(footprint_m) * medium_eddies.z * medium_noise(u_grain_noise, grain_place);
}

// With one more octave where the cloud is near. Fibres are coarse, and never fade.
vec4 medium_near_grain(vec3 place, float footprint_m, float fibrous) {
    const float FINER = 3.0, WEIGHT = 0.4, FIBRES_WEIGHT = 0.85;
    footprint_m *= 1.0 - fibrous;
    vec4 grain = medium_grain(place, footprint_m);
    if (medium_grain_resolved(FINER * footprint_m) > 0.0) grain += mix(WEIGHT, FIBRES_WEIGHT, fibrous) * medium_grain(FINER * place.yzx, FINER * footprint_m);
    return grain;
}

// Lobes, rags and two of swirl. The grain is to displace `place`: that wrinkles an edge, where adding it would crumble it.
vec4 medium_eddies_in(sampler3D noise, vec3 place, vec3 velocity_m_per_s, float phase, float zoom) {
    vec3 carried = zoom * medium_eddies.y * (medium_to_noise * velocity_m_per_s);
    vec2 turns = medium_noise_offset.w + phase + vec2(0.0, 0.5);
    vec2 ages = fract(turns) - 0.5;
    vec4 first = medium_noise(noise, place - ages.x * carried + floor(turns.x) * zoom * medium_rebirth);
    vec4 second = medium_noise(noise, (place - ages.y * carried + floor(turns.y) * zoom * medium_rebirth).yzx);
    float share = medium_turn_share(ages.x);
    vec2 weights = normalize(vec2(1.0 - share, share));
    return vec4(medium_turned_lobes(first.r, second.r, share), weights.x * first.gba + weights.y * second.gba);
}

// From 0 to 1: the thin sheets into which stirring draws what is left of a cloud. Seen edge on, they are its threads.
float medium_threads(float swirl) { return 1.0 / (1.0 + abs(swirl) * (2.5 + 7.0 * abs(swirl))); }
