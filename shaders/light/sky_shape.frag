// For each of the solve's directions, the clear sky's radiance around it over the sky's mean, at a layer's top.
#include "air/key_light.glsl"

uniform vec4 u_directions[DIRECTIONS];
uniform float u_altitude_m;

out vec4 shape;

const int AZIMUTHS = 6;
const int HEIGHTS = 3;

// Each upward direction stands for a third of the lower or the upper half of the sky.
vec3 sky_around(vec3 direction) {
    vec3 sum = vec3(0.0);
    int tap = 0;
    do {
        float across = (float(tap % AZIMUTHS) + 0.5) / float(AZIMUTHS) - 0.5;
        float azimuth = atan(direction.y, direction.x) + across * 2.0 * PI / 3.0;
        float sine = (abs(direction.z) < 0.5 ? 0.0 : 0.5) + 0.5 * (float(tap / AZIMUTHS) + 0.5) / float(HEIGHTS);
        sum += ambient_radiance(u_altitude_m, vec3(sqrt(1.0 - sine * sine) * vec2(cos(azimuth), sin(azimuth)), sine));
    } while (++tap < AZIMUTHS * HEIGHTS);
    return sum / float(AZIMUTHS * HEIGHTS) + 1e-12;  // a black sky has an even shape
}

void main() {
    vec3 mean = vec3(0.0);
    int index = 0;
    do {
        mean += sky_around(u_directions[index].xyz) * u_directions[index].z * 4.0 / float(DIRECTIONS);
        index += 2;
    } while (index < DIRECTIONS);
    shape = vec4(sky_around(u_directions[int(gl_FragCoord.x)].xyz) / mean, 0.0);
}
