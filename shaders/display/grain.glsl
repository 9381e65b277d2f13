// A sensor's noise, as a camera delivers it. Demosaicing and noise reduction spread each photosite's noise over its
// neighbours, its colour farthest. So there is a fine grain of brightness, and a faint mottle of brightness and colour.
#include "common/hash.glsl"
#include "common/math.glsl"

const vec2 GRAIN_SHARES = vec2(0.87, 0.49);  // of the brightness's deviation, fine and mottled; their squares sum to 1
const vec2 MOTTLE_SPACINGS_PX = vec2(2.2, 3.0);  // of brightness, and of colour
// For each deviation of brightness. Neither changes the luminance.
const vec3 RED_MOTTLE = vec3(0.75, -0.223, 0.0), BLUE_MOTTLE = vec3(0.0, -0.086, 0.85);

// Three independent numbers of deviation 1.
vec3 even_noise(ivec2 knot, uint seed) { return sqrt(12.0) * (unit_vec3(hash(knot, seed)) - 0.5); }

// The same between the knots, by quadratic B-splines.
vec3 mottle(vec2 place, uint seed) {
    vec2 past = fract(place);
    vec2 weights[3] = vec2[](0.5 * (1.0 - past) * (1.0 - past), 0.5 + past * (1.0 - past), 0.5 * past * past);
    vec3 sum = vec3(0.0);
    float squares = 0.0;
    for (int knot = 0; knot < 9; knot++) {
        float weight = weights[knot % 3].x * weights[knot / 3].y;
        sum += weight * even_noise(ivec2(floor(place)) + ivec2(knot % 3, knot / 3), seed);
        squares += square(weight);
    }
    return sum * inversesqrt(squares);
}

// For each channel. Its luminance has deviation 1.
vec3 sensor_noise(vec2 px, uint frame) {
    uint seed = hash(frame);
    float fine = dot(even_noise(ivec2(px), seed), vec3(inversesqrt(3.0)));  // a sum of three is nearly normal
    float brightness = dot(GRAIN_SHARES, vec2(fine, mottle(px / MOTTLE_SPACINGS_PX.x, hash(seed)).x));
    vec2 colour = mottle(px / MOTTLE_SPACINGS_PX.y, hash(seed + 1u)).xy;
    return brightness + colour.x * RED_MOTTLE + colour.y * BLUE_MOTTLE;
}
