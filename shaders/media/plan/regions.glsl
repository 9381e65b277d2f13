// What every kind of plan works with.
#include "common/filter.glsl"
#include "common/math.glsl"
#include "noise/lattice.glsl"

uniform float u_size_m;  // the width of a typical cloud
uniform vec2 u_pattern_offset;  // the camera's place in the pattern, in cloud widths
uniform float u_lifetimes;  // since the clip began, wrapped after PATTERN_PERIOD
uniform vec2 u_grain;  // downwind when the clip starts: streets, waves and anvils keep this bearing
uniform vec4 u_day;  // what sets this seed's day apart; each plan says how
uniform uint u_seed;
uniform sampler2D u_land;
uniform vec3 u_land_frame;  // offset and scale from a map position to u_land

vec2 pattern_place(vec2 position_m) { return position_m / u_size_m + u_pattern_offset; }

// The lift in metres; the moisture that valleys add; the lee wave, and how far it prevails. See passes/media/land.py.
vec4 land_at(vec2 position_m) { return fine_fetch(u_land, u_land_frame.xy + position_m * u_land_frame.z); }

// Noise of standard deviation 1 that changes with time. `place` is in cloud widths; the frequency and the rate are
// multiples of 1/64, so that the pattern is whole where positions and time wrap.
float drifting_noise(vec2 place, float frequency, float rate, uint salt) {
    vec3 position = vec3(place * frequency, u_lifetimes * rate) + vec3(0.31, 0.57, 0.37) * float(salt);
    return 5.3 * perlin(position, PATTERN_PERIOD / 64, u_seed + salt);
}

vec2 drifting_pair(vec2 place, float frequency, float rate, uint salt) {
    return vec2(drifting_noise(place, frequency, rate, salt), drifting_noise(place, frequency, rate, salt + 1u));
}

// `amount` runs from 0, a clear sky, to 1, an overcast.
vec4 plan_at(vec2 position_m, float amount);
float amount_at(vec2 position_m);
