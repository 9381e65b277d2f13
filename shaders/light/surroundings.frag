// The clear sky and the air below, as each of the solve's directions sees them from several heights in a layer.
// Upward, the radiance over the sky's mean at that height. Downward, by how much the air outshines what couple.comp
// counts under the base. The last column has the mean of the downward ones.
#include "light/air_below.glsl"

uniform vec4 u_directions[DIRECTIONS];
uniform vec2 u_medium_altitudes_m;

out vec4 surrounding;

const int AZIMUTHS = 6;
const int SINES = 3;

// Each direction stands for a third of a band that is half the sine's range wide. Light counts as it does through
// the layer's face, by the sine: that from the very horizon is stopped by clouds farther than the rays go.
vec3 radiance_around(float altitude_m, vec3 direction) {
    vec4 sum = vec4(0.0);
    int tap = 0;
    do {
        float across = (float(tap % AZIMUTHS) + 0.5) / float(AZIMUTHS) - 0.5;
        float azimuth = atan(direction.y, direction.x) + across * 2.0 * PI / 3.0;
        float sine = (abs(direction.z) < 0.5 ? 0.0 : 0.5) + 0.5 * (float(tap / AZIMUTHS) + 0.5) / float(SINES);
        vec2 level = sqrt(1.0 - sine * sine) * vec2(cos(azimuth), sin(azimuth));
        sum += sine * vec4(ambient_radiance(altitude_m, vec3(level, sign(direction.z) * sine)), 1.0);
    } while (++tap < AZIMUTHS * SINES);
    return sum.rgb / sum.a + 1e-12;  // a black sky has an even shape
}

void main() {
    int own = int(gl_FragCoord.x);
    float altitude_m = mix(u_medium_altitudes_m.x, u_medium_altitudes_m.y, floor(gl_FragCoord.y) / float(SURROUNDING_HEIGHTS - 1));
    bool is_upward = own < DIRECTIONS && (own & 1) == 0;
    vec3 mean = vec3(0.0);
    int index = is_upward ? 0 : 1;
    do {
        mean += radiance_around(altitude_m, u_directions[index].xyz) * abs(u_directions[index].z) * 4.0 / float(DIRECTIONS);
        index += 2;
    } while (index < DIRECTIONS);
    vec3 radiance = own < DIRECTIONS ? radiance_around(altitude_m, u_directions[min(own, DIRECTIONS - 1)].xyz) : mean;
    surrounding = vec4(is_upward ? radiance / mean : u_light_from_below * radiance - air_below(u_medium_altitudes_m.x), 0.0);
}
