// Bakes the tileable noise volume; passes/noise.py says what each channel is for.
#include "noise/lattice.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_volume;

void main() {
    vec3 position = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(u_volume));
    vec3 swirl = vec3(0.0);
    for (int axis = 0; axis < 3; axis++) {
        swirl[axis] = perlin(position * float(CELLS), CELLS, 11u + uint(axis))
            + 0.45 * perlin(position * float(2 * CELLS), 2 * CELLS, 21u + uint(axis));
    }
    float billows = 0.0;
    float wisps = 0.0;
    for (int octave = 0; octave < OCTAVES; octave++) {
        int period = CELLS << octave;
        // The squared distance is round at a bubble's crown and creased where two bubbles meet.
        float distance = worley((position + 0.1 / float(CELLS) * swirl) * float(period), period, uint(octave)).x;
        billows -= distance * distance * pow(0.46, float(octave));
        wisps += perlin((position + 0.4 / float(CELLS) * swirl) * float(period), period, 31u + uint(octave)) * pow(0.62, float(octave));
    }
    imageStore(u_volume, ivec3(gl_GlobalInvocationID), vec4(billows, wisps + 0.3 * billows, swirl.xy));
}
