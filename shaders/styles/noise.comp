// Bakes one octave of a tileable noise, NOISE_CELLS features across.
#include "noise/lattice.glsl"

#define VALUE 0
#define SIMPLEX 1
#define WORLEY 2
#define CELLULAR 3

layout(local_size_x = 8, local_size_y = 8) in;
layout(r32f) uniform writeonly image3D u_volume;

float value_noise(vec3 position, int period) {
    ivec3 cell = ivec3(floor(position));
    vec3 blend = smoothstep(0.0, 1.0, fract(position));
    float sum = 0.0;
    for (int corner = 0; corner < 8; corner++) {
        ivec3 side = ivec3(corner, corner >> 1, corner >> 2) & 1;
        vec3 weights = mix(1.0 - blend, blend, vec3(side));
        sum += weights.x * weights.y * weights.z * unit_float(hash((cell + side) & (period - 1), 1u));
    }
    return sum;
}

// Perlin's simplex noise. Its lattice maps onto itself under a shift of 3 along an axis, so the period must be a
// multiple of 3; its points lie on sixths, which gives each an integer name that can be wrapped.
float simplex_noise(vec3 position, int period) {
    vec3 skewed = position + (position.x + position.y + position.z) / 3.0;
    ivec3 cell = ivec3(floor(skewed));
    vec3 f = fract(skewed);
    // The walk from a cell's first corner to its last takes the axes in falling order of f.
    ivec3 turn = ivec3(f.y > f.x, f.x >= f.y, f.x >= f.z) + ivec3(f.z > f.x, f.z > f.y, f.y >= f.z);
    float sum = 0.0;
    for (int walked = 0; walked < 4; walked++) {
        ivec3 corner = cell + ivec3(lessThan(turn, ivec3(walked)));
        ivec3 sixths = 6 * corner - (corner.x + corner.y + corner.z);
        vec3 offset = position - vec3(sixths) / 6.0;
        vec3 gradient = normalize(unit_vec3(hash((sixths + 6 * period) % (6 * period), 2u)) - 0.5);
        float weight = max(0.5 - dot(offset, offset), 0.0);
        sum += weight * weight * weight * dot(gradient, offset);
    }
    return sum;
}

void main() {
    vec3 at = (vec3(gl_GlobalInvocationID) + 0.5) / vec3(imageSize(u_volume));
#if NOISE == VALUE
    float noise = value_noise(at * float(NOISE_CELLS), NOISE_CELLS);
#elif NOISE == SIMPLEX
    const int PERIOD = 9;  // its features are wider than its cells are
    float noise = simplex_noise(at * float(PERIOD), PERIOD);
#else
    vec2 nearest = worley(at * float(NOISE_CELLS), NOISE_CELLS, 3u);
    float noise = NOISE == WORLEY ? -nearest.x * nearest.x : nearest.y - nearest.x;
#endif
    imageStore(u_volume, ivec3(gl_GlobalInvocationID), vec4(noise));
}
