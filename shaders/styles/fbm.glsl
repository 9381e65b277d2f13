// Octaves of the baked noise, which has mean 0 and deviation 1. Places are in periods of the noise.
#include "common/filter.glsl"
#include "common/math.glsl"

uniform sampler3D u_noise;
#if OWN_NOISE
uniform sampler2D u_own_noise;
#endif
uniform float u_noise_age;  // how far the shapes have changed
uniform float u_octave_weights[6];  // their squares sum to 1

#if LOOPING
// A loop blends the layer with itself as it was one loop earlier, before any threshold, so that shapes morph.
uniform vec3 u_loop_shift;  // east, north, age
uniform vec2 u_loop_slide;
uniform vec2 u_loop_weights;

vec3 loop_shift = HOIST(u_loop_shift);
vec2 loop_slide = HOIST(u_loop_slide);
vec2 loop_weights = HOIST(u_loop_weights);
#endif

float noise_age = HOIST(u_noise_age);
float octave_weights[6] = float[](
    HOIST(u_octave_weights[0]), HOIST(u_octave_weights[1]), HOIST(u_octave_weights[2]), HOIST(u_octave_weights[3]),
    HOIST(u_octave_weights[4]), HOIST(u_octave_weights[5]));

// Each octave is turned and about twice as fine. Whole numbers keep the sum tileable.
const vec2 OCTAVE_TURNS[6] = vec2[](vec2(1, 0), vec2(2, 1), vec2(2, -4), vec2(10, 2), vec2(-9, 21), vec2(37, 35));
// Octaves slide past one another, up and down, so that shapes change and do not merely rise.
const float OCTAVE_RISES[6] = float[](1.0, -2.0, 3.0, -4.0, 6.0, -9.0);

float octave_at(vec3 at, float age, int index) {
    vec2 turn = OCTAVE_TURNS[index];
    vec3 place = vec3(mat2(turn.x, turn.y, -turn.y, turn.x) * at.xy, length(turn) * at.z - OCTAVE_RISES[index] * age);
#if OWN_NOISE
    // A picture has no depth to rise through, so the finer octaves slide over the first.
    return fine_fetch(u_own_noise, place.xy + (index > 0 ? place.z + 0.37 * float(index) : 0.0)).r;
#else
    return fine_fetch(u_noise, place + 0.37 * float(index)).r;
#endif
}

float octave(vec3 at, int index) {
#if LOOPING
    at.xy += loop_slide;
    float earlier = octave_at(at + vec3(loop_shift.xy, 0.0), noise_age + loop_shift.z, index);
    return dot(loop_weights, vec2(octave_at(at, noise_age, index), earlier));
#else
    return octave_at(at, noise_age, index);
#endif
}

float fbm(vec3 at, int first, int last) {
    float sum = 0.0;
    for (int index = first; index <= last; index++) {
        sum += octave_weights[index] * octave(at, index);
    }
    return sum;
}
