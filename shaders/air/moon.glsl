// The moon's face: its phase, and dark plains placed roughly where the real ones are.
#include "common/math.glsl"
#include "noise/lattice.glsl"

uniform mat3 u_moon_axes;  // right, up, and toward the viewer
uniform vec3 u_moon_light;  // in those axes
uniform vec3 u_moon_colour;
uniform float u_moon_mean_shade;
uniform float u_earthshine;

const vec3 MARIA[11] = vec3[](  // centre and radius on the disc
    vec3(-0.24, 0.54, 0.25), vec3(0.28, 0.46, 0.17), vec3(0.50, 0.15, 0.2), vec3(0.82, 0.29, 0.11),
    vec3(0.76, -0.12, 0.14), vec3(0.55, -0.26, 0.09), vec3(-0.72, 0.32, 0.27), vec3(-0.58, -0.02, 0.22),
    vec3(-0.26, -0.33, 0.17), vec3(-0.57, -0.41, 0.1), vec3(0.02, 0.2, 0.1));

// Against the disc's mean.
float moon_albedo(vec3 normal) {
    float rough = perlin(normal * 5.0 + 20.0, 64, 1u) + 0.6 * perlin(normal * 17.0 + 20.0, 64, 2u);
    float plain = 0.0;
    for (int i = 0; i < MARIA.length(); i++) {
        plain = max(plain, ease(0.07, -0.05, distance(normal.xy, MARIA[i].xy) - MARIA[i].z + 0.17 * rough));
    }
    return mix(1.17, 0.65, plain) * (1.0 + 0.25 * rough);
}

// `offset` runs over the disc from its centre; `blur` is a pixel's size, in radii.
vec3 moon_radiance(vec3 offset, float blur, float mean_radiance) {
    vec2 place = (offset * u_moon_axes).xy * (1.0 - 0.25 * blur);
    vec3 normal = vec3(place, sqrt(max(1.0 - dot(place, place), 1e-4)));
    float facing = max(dot(normal, u_moon_light), 0.0);
    float shade = 2.0 * facing / (facing + normal.z);  // Lommel-Seeliger: a full moon is bright to its rim
    float resolved = ease(1.0, 0.5, blur);
    float lit = mix(1.0, shade / u_moon_mean_shade, resolved);
    return u_moon_colour * mix(1.0, moon_albedo(normal), resolved) * (mean_radiance * lit + resolved * u_earthshine);
}
