// What a wisp in the open scatters of sky, air and ground toward a ray, over the mean for all rays. Unlike a mean and
// a flow, this keeps the colour of the glow along the horizon. Columns are azimuths, and rows the sine of the elevation.
#include "light/air_below.glsl"

uniform vec2 u_medium_altitudes_m;
uniform vec3 u_ground_albedo;
uniform float u_scaled_mean_cosine;

out vec4 outlook;

const int TAPS = 256;

void main() {
    vec2 unit = gl_FragCoord.xy / OUTLOOK_SIZE;
    float rise = 2.0 * unit.y - 1.0;
    vec3 direction = vec3(sqrt(1.0 - rise * rise) * vec2(cos(2.0 * PI * unit.x), sin(2.0 * PI * unit.x)), rise);
    float altitude_m = 0.5 * (u_medium_altitudes_m.x + u_medium_altitudes_m.y), g = u_scaled_mean_cosine;
    vec3 ground = u_ground_albedo / PI * (key_light(vec3(0.0)) * max(u_key_direction.z, 0.0) + sky_irradiance(0.0));
    vec4 scattered = vec4(0.0);
    vec3 mean = vec3(0.0);
    int tap = 0;
    do {
        float sine = 2.0 * (float(tap) + 0.5) / float(TAPS) - 1.0, azimuth = 2.39996 * float(tap);  // the golden angle
        vec3 from = vec3(sqrt(1.0 - sine * sine) * vec2(cos(azimuth), sin(azimuth)), sine);
        vec3 radiance = ambient_radiance(altitude_m, from);
        radiance = (sine > 0.0 ? radiance : u_light_from_below * radiance + ground) + 1e-12;
        scattered += vec4(radiance, 1.0) * pow(1.0 + g * g - 2.0 * g * dot(from, direction), -1.5);
        mean += radiance / float(TAPS);
    } while (++tap < TAPS);
    outlook = vec4(scattered.rgb / (scattered.a * mean), 0.0);
}
