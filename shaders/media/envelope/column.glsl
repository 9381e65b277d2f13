// What every kind of envelope works with. An envelope is the smooth outline of a layer's clouds, as the depth inside
// it: a signed distance in metres. It is worked out a whole column at a time, four heights to a vec4.
#include "common/math.glsl"
#include "noise/lattice.glsl"

#define QUADS (ENVELOPE_SLICES / 4)

uniform float u_thickness_m;  // from base to top
uniform float u_size_m;  // the width of a typical cloud
uniform float u_swell_m;  // the most that the noise moves the outline outward
uniform float u_lifetimes;  // since the clip began, wrapped after PATTERN_PERIOD
uniform vec2 u_grain;  // downwind when the clip starts: streets, waves and anvils keep this bearing
uniform float u_raggedness;
uniform uint u_seed;

struct Column {
    vec4 depth_m[QUADS];
    vec4 raggedness[QUADS];  // 0 for firm billows, 1 for torn wisps, -1 for smooth ice
};

// Above the base.
vec4 quad_heights_m(int quad) {
    return (vec4(0.0, 1.0, 2.0, 3.0) + float(4 * quad)) * (u_thickness_m / float(ENVELOPE_SLICES - 1));
}

vec4 smooth_max(vec4 a, vec4 b, float width) {
    vec4 overlap = max(width - abs(a - b), 0.0);
    return max(a, b) + overlap * overlap * (0.25 / width);
}

// Noise of standard deviation 1 that changes with time. `place` is in cloud widths; the frequency and the rate are
// multiples of 1/64, so that the pattern is whole where positions and time wrap.
float drifting_noise(vec2 place, float frequency, float rate, uint salt) {
    vec3 position = vec3(place * frequency, u_lifetimes * rate + 0.37 * float(salt));
    return 5.3 * perlin(position, PATTERN_PERIOD / 64, u_seed + salt);
}

// The envelope at `place`, in cloud widths. `amount` runs from 0, a clear sky, to 1, an overcast.
Column envelope_column(vec2 place, float amount, float cell_m);
