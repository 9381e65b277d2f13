// What the clear sky casts on a level surface, by altitude.
#include "air/key_light.glsl"

const int RINGS = 16;

out vec4 irradiance;

void main() {
    float altitude_m = u_air_floor_m + unit_altitude_m((gl_FragCoord.x - 0.5) / (AMBIENT_SIZE.z - 1.0));
    int spokes = int(AMBIENT_SIZE.x);
    irradiance = vec4(0.0);
    for (int i = 0; i < RINGS * spokes; i++) {
        float sine = (float(i / spokes) + 0.5) / float(RINGS);
        float azimuth = (float(i % spokes) + 0.5) / float(spokes) * 2.0 * PI;
        vec3 direction = vec3(sqrt(1.0 - sine * sine) * vec2(cos(azimuth), sin(azimuth)), sine);
        irradiance.rgb += ambient_radiance(altitude_m, direction) * sine * 2.0 * PI / float(RINGS * spokes);
    }
}
