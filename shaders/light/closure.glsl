// The lattice cannot know what happens within its cells, nor hold light that still remembers the sun's direction.
// A small network makes up for both: it weighs a sighting's parts by its clues. benchmarks/fit_light.py fits it to
// path-traced rays. Whatever its weights, even light stays even, and very thin cloud scatters just once.
#include "light/sighting.glsl"
#include "light/closure_weights.glsl"

uniform float u_closure_share;  // less than 1 where the lattice misses nothing

const float WIDEST_GAIN = 2.5;  // as a logarithm

vec4 softened(vec4 x) { return x * inversesqrt(1.0 + x * x); }

vec3 closed_radiance(Sighting sighting) {
    vec4 first[4], second[4], last[2];
    closure_first(sighting.clues, first);
    for (int i = 0; i < 4; i++) first[i] = softened(first[i]);
    closure_second(first, second);
    for (int i = 0; i < 4; i++) second[i] = softened(second[i]);
    closure_last(second, last);
    vec4 said = WIDEST_GAIN * softened(last[0] / WIDEST_GAIN);
    float openness = WIDEST_GAIN * softened(last[1] / WIDEST_GAIN).x;
    vec3 gains = exp(said.xyz * vec3(sighting.turbidity, 1.0, 1.0));
    vec3 ambient = max(sighting.ambient + said.w * sighting.ambient_swing + openness * sighting.ambient_outlook, 0.0);
    vec3 closed = gains.x * sighting.beam + gains.y * sighting.glow + gains.z * sighting.key_diffuse + ambient;
    return max(mix(sighting.beam + sighting.key_diffuse + sighting.ambient, closed, u_closure_share), 0.0);
}
