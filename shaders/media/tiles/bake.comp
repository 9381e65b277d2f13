// One run at this frame's instant, as tiles/read.glsl reads it.
#include "common/filter.glsl"
#include "common/math.glsl"
#include "media/tiles/between.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(rgba16f) uniform image3D u_tiles_out;
uniform sampler3D u_flow;
uniform ivec2 u_slices;  // the first of this run's in the stack, and how many
uniform vec2 u_shift;  // of the run, in tiles
uniform vec2 u_blend;  // its weight against what the stack holds, and how much of either's cloud a blend is to keep

void main() {
    ivec3 texel = ivec3(gl_GlobalInvocationID.xy, u_slices.y - 1);
    vec3 per_texel = 1.0 / vec3(imageSize(u_tiles_out).xy, u_slices.y);
    do {
        vec3 place = (vec3(texel) + 0.5) * per_texel + vec3(u_shift, 0.0);
        vec4 flow = fine_fetch(u_flow, place);
        vec4 baked = vec4(FORM_KNEE_CELLS * sinh(carried_between(place, flow.xyz).r), flow.xyw);
#if BLENDS
        // The mean of two skies of heaps would be nearly clear, so it leans to whichever has cloud.
        vec4 held = imageLoad(u_tiles_out, texel + ivec3(0, 0, u_slices.x));
        float lean = 4.0 * u_blend.x * (1.0 - u_blend.x) * u_blend.y * clamp(baked.x - held.x, -1.0, 1.0);
        baked = mix(held, baked, saturate(u_blend.x + lean));
#endif
        imageStore(u_tiles_out, texel + ivec3(0, 0, u_slices.x), baked);
    } while (--texel.z >= 0);
}
