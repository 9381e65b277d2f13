// One run at this frame's instant, as tiles/read.glsl reads it.
#include "media/tiles/between.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_tiles_out;
uniform sampler3D u_flow;
uniform ivec2 u_slices;  // the first of this run's in the stack, and how many

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID.xy, 0);
    vec3 per_texel = 1.0 / vec3(imageSize(u_tiles_out).xy, u_slices.y);
    do {
        vec3 place = (vec3(texel) + 0.5) * per_texel;
        vec4 flow = textureLod(u_flow, place, 0.0);
        float depth_cells = FORM_KNEE_CELLS * sinh(carried_between(place, flow.xyz).r);
        imageStore(u_tiles_out, texel + ivec3(0, 0, u_slices.x), vec4(depth_cells, flow.xyw));
    } while (++texel.z < u_slices.y);
}
