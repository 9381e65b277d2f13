#include "common/math.glsl"
#include "noise/volumes.glsl"

// Lobes, rags and two of swirl, each of deviation 1.
vec4 medium_noise(sampler3D noise, vec3 place) { return (textureLod(noise, place, 0.0) - 0.5) / NOISE_DEVIATION; }

// The weight of the second of two copies of noise that take turns. The first's age runs from -0.5 to 0.5.
float medium_turn_share(float age) { return ease(0.08, 0.42, abs(age)); }

// A sum of two sets of lobes has none. So those of one copy sink while the other's grow through them.
float medium_turned_lobes(float first, float second, float share) {
    return max(first - 6.0 * square(share), second - 6.0 * square(1.0 - share)) + 3.8 * share * (1.0 - share);
}
