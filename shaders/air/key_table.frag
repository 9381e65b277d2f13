// The key light's illuminance by distance toward it and altitude.
#include "air/atmosphere.glsl"
#include "air/table_places.glsl"

uniform vec3 u_key_direction;
uniform vec3 u_key_illuminance;

out vec4 illuminance;

void main() {
    vec2 unit = table_unit(gl_FragCoord.xy, KEY_SIZE);
    float sine = u_key_direction.z + (2.0 * unit.x - 1.0) * KEY_REACH_M / PLANET_RADIUS_M;
    vec3 share = u_rec709_from_samples * beam_share(u_air_depths, unit_altitude_m(unit.y), sine);
    illuminance = vec4(u_key_illuminance * max(share, 0.0), 1.0);
}
