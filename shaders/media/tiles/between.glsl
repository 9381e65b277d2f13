// Blends two snapshots of a run. Each is first carried to the instant between them: a plain cross-fade would pulse.
#include "common/filter.glsl"

uniform sampler3D u_earlier;
uniform sampler3D u_later;
uniform float u_share;  // of the interval that has passed
uniform vec3 u_reach_s_per_m;  // the interval over the edges of the run's box

// On a texel's centre the filter would not blur, and the cloud would sharpen at each snapshot. So far off, it blurs as
// much as it does on average.
const float OFF_CENTRE_TEXELS = 0.21;

vec4 carried_between(vec3 place, vec3 velocity_m_per_s) {
    place.xy += OFF_CENTRE_TEXELS / vec2(textureSize(u_earlier, 0).xy);
    vec3 carried = velocity_m_per_s * u_reach_s_per_m;
    vec4 earlier = fine_fetch(u_earlier, place - u_share * carried);
    return mix(earlier, fine_fetch(u_later, place + (1.0 - u_share) * carried), u_share);
}
