// What lights the air in this frame: sun, moon and the night's own glow.
#include "air/atmosphere.glsl"

uniform vec4 u_air_lights[AIR_LIGHTS];  // direction and illuminance
uniform float u_air_light_keys[AIR_LIGHTS];  // how far each is the light whose shadows are known
uniform float u_light_scale;

// Airglow, zodiacal light and unresolved stars, overhead and above the air.
const vec4 NIGHT_GLOW_CD_M2 = vec4(3.2, 2.8, 2.8, 2.6) * 1e-4;

// The glowing layer is seen at a slant toward the horizon (van Rhijn).
vec4 night_glow(float sine) {
    return NIGHT_GLOW_CD_M2 * u_light_scale * (0.5 + 0.5 * inversesqrt(0.03 + 0.97 * sine * sine));
}

// What stays the same along a ray, kept out of the loops.
struct Lighting {
    mat4 depths;
    vec4 lights[AIR_LIGHTS];
    vec3 phases_and_key[AIR_LIGHTS];
    vec4 night_glow;
};

Lighting air_lighting(vec3 direction, float peak) {
    Lighting lighting;
    for (int i = 0; i < 4; i++) {
        lighting.depths[i] = HOIST(u_air_depths[i]);
    }
    for (int i = 0; i < AIR_LIGHTS; i++) {
        lighting.lights[i] = HOIST(u_air_lights[i]);
        vec2 phases = air_phases(dot(direction, u_air_lights[i].xyz), peak);
        lighting.phases_and_key[i] = vec3(phases, HOIST(u_air_light_keys[i]));
    }
    lighting.night_glow = NIGHT_GLOW_CD_M2 * u_light_scale;
    return lighting;
}

// What a parcel sends back along a ray, given the shares of the key light's beam and of all other light that reach it.
vec4 air_source_per_m(Lighting lighting, Parcel parcel, Ray ray, float at_m, float beam, float openness) {
    float under_haze = 1.0 / (1.0 + 0.4 * parcel.haze_per_m.z * HAZE_SCALE_HEIGHT_M);
    vec4 source = openness * under_haze * lighting.night_glow * (parcel.rayleigh_per_m + parcel.haze_per_m);
    vec3 normal = planet_normal(ray, at_m);
    for (int i = 0; i < AIR_LIGHTS; i++) {
        vec4 light = lighting.lights[i];
        vec3 own = lighting.phases_and_key[i];
        Scattered scattered = air_scattered(lighting.depths, parcel, normal, ray.direction, light.xyz, own.xy);
        source += light.w * (mix(openness, beam, own.z) * scattered.beam_per_m + openness * scattered.diffuse_per_m);
    }
    return source;
}
