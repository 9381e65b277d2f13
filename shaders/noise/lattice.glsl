// Noise on integer lattices. Each function repeats after `period` cells, which must be a power of two.
#include "common/hash.glsl"

vec3 quintic(vec3 t) { return t * t * t * (t * (t * 6.0 - 15.0) + 10.0); }

float gradient_corner(ivec3 cell, vec3 from_corner, int period, uint seed) {
    return dot(2.0 * unit_vec3(hash(cell & (period - 1), seed)) - 1.0, from_corner);
}

// Perlin's gradient noise: mean 0, standard deviation about 0.19.
float perlin(vec3 position, int period, uint seed) {
    ivec3 cell = ivec3(floor(position));
    vec3 within = position - floor(position);
    vec3 blend = quintic(within);
    float sum = 0.0;
    for (int corner = 0; corner < 8; corner++) {
        ivec3 side = ivec3(corner, corner >> 1, corner >> 2) & 1;
        vec3 weights = mix(1.0 - blend, blend, vec3(side));
        sum += weights.x * weights.y * weights.z * gradient_corner(cell + side, within - vec3(side), period, seed);
    }
    return sum;
}

// Worley's cellular noise: the distances to the nearest and second nearest of points scattered one to a cell.
vec2 worley(vec3 position, int period, uint seed) {
    ivec3 home = ivec3(floor(position));
    vec2 nearest = vec2(9.0);
    for (int neighbour = 0; neighbour < 27; neighbour++) {
        ivec3 cell = home + ivec3(neighbour % 3, neighbour / 3 % 3, neighbour / 9) - 1;
        vec3 offset = vec3(cell) + unit_vec3(hash(cell & (period - 1), seed)) - position;
        float squared = dot(offset, offset);
        nearest = vec2(min(nearest.x, squared), min(nearest.y, max(nearest.x, squared)));
    }
    return sqrt(nearest);
}
