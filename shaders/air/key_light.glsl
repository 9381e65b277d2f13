// The light that falls on clouds and ground, as if there were no clouds. Each sky model gives:
//   key_light(position_m)                    illuminance normal to the beam, after the air and the planet's shadow
//   ambient_radiance(altitude_m, direction)  the sky without sun or moon; from below the horizon, the air's light alone
//   sky_irradiance(altitude_m)               what that sky casts on a level surface
#include "common/filter.glsl"
#include "common/math.glsl"
#include "common/planet.glsl"
#include "air/table_places.glsl"

uniform vec3 u_key_direction;  // toward the sun, or the moon at night
uniform vec3 u_key_illuminance;  // above the air

#if defined(PHYSICAL_SKY)

uniform sampler2D u_key_table;
uniform sampler3D u_ambient_table;
uniform sampler2D u_irradiance_table;

vec3 key_light(vec3 position_m) {
    vec2 unit = vec2(0.5 + dot(position_m.xy, u_key_direction.xy) * (0.5 / KEY_REACH_M), altitude_unit(position_m.z));
    return fine_fetch(u_key_table, 0.5 / KEY_SIZE + unit * (1.0 - 1.0 / KEY_SIZE)).rgb;
}

vec3 ambient_radiance(float altitude_m, vec3 direction) {
    vec2 unit = vec2(0.5 + 0.5 * direction.z * inversesqrt(abs(direction.z) + 1e-12), altitude_unit(altitude_m));
    vec2 place = 0.5 / AMBIENT_SIZE.yz + unit * (1.0 - 1.0 / AMBIENT_SIZE.yz);
    return fine_fetch(u_ambient_table, vec3(azimuth_unit(direction.xy), place)).rgb;
}

vec3 sky_irradiance(float altitude_m) {
    float place = 0.5 / AMBIENT_SIZE.z + altitude_unit(altitude_m) * (1.0 - 1.0 / AMBIENT_SIZE.z);
    return fine_fetch(u_irradiance_table, vec2(place, 0.5)).rgb;
}

#elif defined(GRADIENT_SKY)

uniform vec3 u_sky_zenith;
uniform vec3 u_sky_horizon;
uniform vec4 u_sky_haze;  // colour and amount
uniform vec3 u_sky_glow;

float eighth_power(float x) { return square(square(square(x))); }

// Below the horizon it keeps the horizon's colour.
vec3 gradient_sky(vec3 direction) {
    float lowness = 1.0 - saturate(direction.z);
    float near_sun = eighth_power(saturate(dot(direction, u_key_direction)));
    vec3 sky = mix(u_sky_zenith, u_sky_horizon, lowness * lowness);
    sky += u_sky_glow * (0.15 * near_sun + 0.8 * eighth_power(near_sun));
    return mix(sky, u_sky_haze.rgb, u_sky_haze.a * eighth_power(lowness));
}

vec3 key_light(vec3 position_m) { return u_key_illuminance; }

vec3 ambient_radiance(float altitude_m, vec3 direction) {
    return direction.z < 0.0 ? vec3(0.0) : gradient_sky(direction);
}

// The fractions are the cosine-weighted means of the terms above; the glow's is that of a sun well above the horizon.
vec3 sky_irradiance(float altitude_m) {
    vec3 sky = mix(u_sky_zenith, u_sky_horizon, 1.0 / 6.0) + 0.054 * u_sky_glow * max(u_key_direction.z, 0.0);
    return PI * (sky + (u_sky_haze.rgb - u_sky_horizon) * u_sky_haze.a / 45.0);
}

#else

uniform vec3 u_sky_radiance;

vec3 key_light(vec3 position_m) { return u_key_illuminance; }

vec3 ambient_radiance(float altitude_m, vec3 direction) { return u_sky_radiance; }

vec3 sky_irradiance(float altitude_m) { return PI * u_sky_radiance; }

#endif
