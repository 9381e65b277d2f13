// Marches as march/march.frag does, and writes down what the closure is given at each point. It sends no light.
#include "march/ray.glsl"

const int NOTE_QUADS = CLUE_QUADS + 4 + AMENDS;

layout(std430) buffer Notes { vec4 notes[]; };
uniform int u_row_rays;

void main() {
    Ray ray = view_ray(gl_FragCoord.xy);
    vec4 random = sample_random(gl_FragCoord.xy);
    Marched marched = march(ray, random);
    int at = (int(gl_FragCoord.y) * u_row_rays + int(gl_FragCoord.x)) * (SHARES + 1) * NOTE_QUADS;
    vec4 sizes = marched.sizes;
    layer_light = vec4(vec3(0.0), marched.transmittance);
    layer_extent = vec4(mean_distance_m(marched), 0.0, packed_spread(marched.shares.distances_m, sizes, sizes, random.w));
    do {
        float distance_m = marched.shares.distances_m.x;
        Sighting sighting = sight(take_point(marched, ray, random));
        for (int quad = 0; quad < CLUE_QUADS; quad++) notes[at + quad] = sighting.clues[quad];
        notes[at + CLUE_QUADS] = vec4(sighting.beam, sizes.x);
        notes[at + CLUE_QUADS + 1] = vec4(sighting.glow, sighting.turbidity);
        notes[at + CLUE_QUADS + 2] = vec4(sighting.key_diffuse, u_scaled_albedo);
        notes[at + CLUE_QUADS + 3] = vec4(sighting.ambient, distance_m);
        for (int amend = 0; amend < AMENDS; amend++) notes[at + CLUE_QUADS + 4 + amend] = vec4(sighting.amends[amend], 0.0);
        at += NOTE_QUADS;
        sizes = vec4(sizes.yzw, 0.0);
    } while (sizes.x > 1e-6);
}
