// The flow between two snapshots of a run, and how vigorous its cloud is.
#include "common/filter.glsl"
#include "media/tiles/between.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_flow_out;  // velocity in m/s; vigour
uniform vec2 u_vigour;  // for each m/s of rise, and for each unit of the root of the water

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID);
    vec3 place = (vec3(texel) + 0.5) / vec3(imageSize(u_flow_out));
    vec3 guess = mix(fine_fetch(u_earlier, place), fine_fetch(u_later, place), u_share).xyz;
    vec4 flow = carried_between(place, guess);
    imageStore(u_flow_out, texel, vec4(flow.xyz, dot(flow.zw, u_vigour)));
}
