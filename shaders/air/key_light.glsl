// The light that falls on clouds and ground, as if there were no clouds.
#include "common/math.glsl"
#include "common/planet.glsl"

uniform vec3 u_key_direction;  // toward the sun, or the moon at night
uniform vec3 u_key_illuminance;
uniform vec3 u_sky_radiance;

// Illuminance normal to the beam at a map position, after the air and the planet's shadow.
vec3 key_light(vec3 position_m) { return u_key_illuminance; }

// The clear sky's radiance from a direction, without sun or moon. From below the horizon: the air's light alone.
vec3 ambient_radiance(float altitude_m, vec3 direction) { return u_sky_radiance; }

// What the clear sky casts on a level surface.
vec3 sky_irradiance(float altitude_m) { return PI * u_sky_radiance; }
