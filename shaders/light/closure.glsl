// The lattice cannot know what happens within its cells, nor hold light that still remembers the sun's direction.
// A small network makes up for both: it weighs a sighting's parts by its clues. benchmarks/fit_light.py fits it to
// path-traced rays. Whatever its weights, even light stays even, and very thin cloud scatters just once.
#include "light/sighting.glsl"
#include "light/closure_weights.glsl"

const float WIDEST_GAIN = 2.5;  // of the key light's parts, as a logarithm

vec3 closed_radiance(Sighting sighting) {
    vec4 said[2];
    closure_network(sighting.clues, said);
    for (int i = 0; i < 2; i++) said[i] = WIDEST_GAIN * softened(said[i] / WIDEST_GAIN);
    vec3 gains = exp(said[0].xyz * vec3(sighting.turbidity, 1.0, 1.0));
    vec3 radiance = gains.x * sighting.beam + gains.y * sighting.glow + gains.z * sighting.key_diffuse;
    radiance += sighting.ambient + said[0].w * sighting.amends[0];
    for (int i = 1; i < AMENDS; i++) radiance += said[1][i - 1] * sighting.amends[i];
    return max(radiance, 0.0);
}
