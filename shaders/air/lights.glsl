// What lights the air in this frame: sun, moon and the night's own glow.
#include "air/atmosphere.glsl"

uniform vec4 u_air_lights[2];  // direction and illuminance
uniform int u_air_light_count;
uniform float u_light_scale;

// Airglow, zodiacal light and unresolved stars, overhead and above the air.
const vec4 NIGHT_GLOW_CD_M2 = vec4(3.2, 2.8, 2.8, 2.6) * 1e-4;

// The glowing layer is seen at a slant toward the horizon (van Rhijn).
vec4 night_glow(float sine) {
    return NIGHT_GLOW_CD_M2 * u_light_scale * (0.5 + 0.5 * inversesqrt(0.03 + 0.97 * sine * sine));
}

vec4 night_glow_scattered_per_m(Parcel parcel) {
    return NIGHT_GLOW_CD_M2 * u_light_scale * (parcel.rayleigh_per_m + parcel.haze_per_m)
        * exp(-0.5 * parcel.haze_per_m * HAZE_SCALE_HEIGHT_M);
}
