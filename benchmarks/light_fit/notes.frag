// Marches as march/march.frag does, and writes down what the closure is given at each point.
#include "march/ray.glsl"

const int NOTE_QUADS = CLUE_QUADS + 6;

layout(std430) buffer Notes { vec4 notes[]; };
uniform ivec2 u_notes;  // the rays in a row; the first quad of this sample
uniform float u_stand_in;  // the radiance to give in place of the cloud's

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    vec4 random = sample_random(gl_FragCoord.xy);
    Marched marched = march(ray, random);
    float opacity = 1.0 - exp(-marched.depth) * remaining_share(marched);
    int at = u_notes.y + (int(gl_FragCoord.y) * u_notes.x + int(gl_FragCoord.x)) * (SHARES + 1) * NOTE_QUADS;
    float distance_m = mean_distance_m(marched, opacity);
    vec4 sizes = share_sizes(marched.shares, opacity);
    do {
        Sighting sighting = sight(take_point(marched, ray, random));
        for (int quad = 0; quad < CLUE_QUADS; quad++) notes[at + quad] = sighting.clues[quad];
        notes[at + CLUE_QUADS] = vec4(sighting.beam, sizes.x * u_scaled_albedo);
        notes[at + CLUE_QUADS + 1] = vec4(sighting.glow, sighting.turbidity);
        notes[at + CLUE_QUADS + 2] = vec4(sighting.key_diffuse, 0.0);
        notes[at + CLUE_QUADS + 3] = vec4(sighting.ambient, 0.0);
        notes[at + CLUE_QUADS + 4] = vec4(sighting.ambient_swing, 0.0);
        notes[at + CLUE_QUADS + 5] = vec4(sighting.ambient_outlook, 0.0);
        at += NOTE_QUADS;
        sizes = vec4(sizes.yzw, 0.0);
    } while (sizes.x > 1e-6);
    layer_light = vec4(vec3(u_stand_in), 1.0 - opacity);
    layer_extent = vec4(distance_m, 0.0, 0.0, 0.0);
}
