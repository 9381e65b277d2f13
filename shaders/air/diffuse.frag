// Adds one order of scattering to the diffuse light, for each elevation of the light and altitude. Unlike a local
// geometric series, this carries light from the sunlit air into the planet's shadow, which is what late twilight is.
#include "air/atmosphere.glsl"

uniform vec4 u_spectral_albedo;

const int RINGS = 12;  // half of them on each side of the horizon
const int SPOKES = 4;  // over half a turn, as the light is symmetric
const int STEPS = 14;

layout(location = 0) out vec4 log_mean;
layout(location = 1) out vec4 flow;

vec4 ground_radiance(mat4 depths, float sine) {
    Diffuse diffuse = diffuse_share(0.0, sine);
    // The upper hemisphere's irradiance less the lower's is 4 pi times the flow, and the lower is the ground's own.
    vec4 sky = PI * diffuse.mean * max(1.0 + 2.0 * mix(diffuse.flow.yyyy, diffuse.flow.wwww, BAND_PLACES), 0.0);
    return u_spectral_albedo / PI * (beam_share(depths, 0.0, sine) * max(sine, 0.0) + sky);
}

vec4 arriving(mat4 depths, Ray ray, vec3 light, bool descends) {
    float end_m = air_end_m(ray);
    vec2 phases = air_phases(dot(ray.direction, light), 0.0);
    vec4 radiance = vec4(0.0);
    vec4 transmittance = vec4(1.0);
    for (int i = 0; i < STEPS; i++) {
        float from_m = end_m * air_step_place(float(i) / float(STEPS), descends);
        float to_m = end_m * air_step_place(float(i + 1) / float(STEPS), descends);
        float at_m = end_m * air_step_place((float(i) + 0.5) / float(STEPS), descends);
        Parcel parcel = air_parcel(depths, ray_point(ray, at_m).z);
        Scattered scattered = air_scattered(depths, parcel, planet_normal(ray, at_m), ray.direction, light, phases);
        radiance += cross_air(parcel, to_m - from_m, transmittance) * (scattered.beam_per_m + scattered.diffuse_per_m);
    }
    vec4 ground = ground_radiance(depths, dot(planet_normal(ray, end_m), light));
    return radiance + (descends ? transmittance * ground : vec4(0.0));
}

void main() {
    mat4 depths = u_air_depths;
    vec2 unit = table_unit(gl_FragCoord.xy, DIFFUSE_SIZE);
    float root = mix(LIGHT_ROOTS.x, LIGHT_ROOTS.y, unit.x);
    vec3 light = vec3(sqrt(max(1.0 - square(root * root), 0.0)), 0.0, root * abs(root));
    float altitude_m = max((square(square(0.1 + 0.9 * unit.y)) - 1e-4) * AIR_TOP_M, 1.0);
    float horizon = horizon_sine(altitude_m);

    vec4 mean = vec4(1e-30);
    flow = vec4(0.0);
    for (int i = 0; i < RINGS * SPOKES; i++) {
        float ring = (float(i / SPOKES) + 0.5) / float(RINGS / 2) - 1.0;
        float range = ring < 0.0 ? 1.0 + horizon : 1.0 - horizon;
        float sine = horizon + range * ring * abs(ring);
        float azimuth = (float(i % SPOKES) + 0.5) / float(SPOKES) * PI;
        vec3 direction = vec3(sqrt(1.0 - sine * sine) * vec2(cos(azimuth), sin(azimuth)), sine);
        vec4 radiance = arriving(depths, Ray(vec3(0.0, 0.0, altitude_m), direction), light, ring < 0.0)
            * (2.0 * range * abs(ring) / float(RINGS * SPOKES));
        mean += radiance;
        flow += radiance.xxww * direction.xzxz;
    }
    log_mean = log(mean);
    flow /= mean.xxww;
}
