// The Milky Way: a mottled band with a bulge and a lane of dust, in its true place but not from a survey.
#include "common/math.glsl"
#include "noise/lattice.glsl"

uniform mat3 u_galactic_from_local;
uniform float u_galaxy_radiance;  // of its brightest part

vec3 galaxy_radiance(vec3 direction) {
    vec3 place = u_galactic_from_local * direction;  // x is toward the centre, z toward the pole
    vec3 lattice = place * vec3(1.0, 1.0, 1.6) + 2.0;
    float broad = perlin(7.0 * lattice, 256, 3u);
    float fine = perlin(19.0 * lattice, 256, 4u) + 0.7 * perlin(53.0 * lattice, 256, 5u);
    float central = exp(2.0 * (place.x - 1.0));
    float band = (0.3 + 0.7 * central) * exp(-square(place.z) / (0.016 + 0.022 * central * central));
    float lane = exp(-square((place.z - 0.01 + 0.13 * broad + 0.06 * fine) / 0.04));
    float clear = exp(-(0.4 + 1.4 * sqrt(central)) * lane + 0.9 * broad + 0.7 * fine);
    return u_galaxy_radiance * band * clear * mix(vec3(0.95, 1.0, 1.1), vec3(1.3, 0.96, 0.7), central);
}
