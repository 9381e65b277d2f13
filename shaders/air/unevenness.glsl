// Real haze lies in banks and thin layers, which drift with the wind.
#include "noise/volumes.glsl"

uniform vec3 u_haze_noise_offset;
uniform float u_haze_unevenness;  // the deviation of the logarithm of its density

const vec3 HAZE_NOISE_PER_M = 1.0 / vec3(HAZE_NOISE_PERIOD_M, HAZE_NOISE_PERIOD_M, 11000.0);
const vec2 HAZE_RESOLVED_M = vec2(10e3, 60e3);  // farther off, a ray's steps are too long to follow the banks
const float HAZE_MIXED_M = 900.0;  // nearer the ground, thermals keep it even, and `visibility` holds

// The parcel with its haze thickened or thinned; the mean stays.
Parcel uneven(Parcel parcel, vec3 position_m) {
    vec4 noise = (textureLod(u_noise, position_m * HAZE_NOISE_PER_M + u_haze_noise_offset, 0.0) - 0.5) / NOISE_DEVIATION;
    float deviation = u_haze_unevenness * ease(0.0, 2.0 * HAZE_MIXED_M, position_m.z);
    deviation *= ease(HAZE_RESOLVED_M.y, HAZE_RESOLVED_M.x, length(position_m.xy));
    float change = exp(deviation * (0.8 * noise.b + 0.6 * noise.g) - 0.5 * square(deviation)) - 1.0;
    parcel.extinction_per_m += change * HAZE_KEPT / (HAZE_ALBEDO * (1.0 - HAZE_PEAK_SHARE)) * parcel.haze_per_m;
    parcel.haze_per_m *= 1.0 + change;
    return parcel;
}
