// The diffuse light that the march reads, in colour, at the corners of the cells.
#include "light/radiance.glsl"
#include "light/layers.glsl"
#include "light/gaps.glsl"

layout(local_size_x = 4, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_mean_radiance_out;  // in a, the key light's part of its luminance
layout(rgba16f) uniform writeonly image3D u_flow_out;  // of luminance; in a, what other layers leave of the beam
uniform sampler3D u_upwelling;
uniform int u_level;
uniform int u_layer;

void main() {
    ivec2 column = ivec2(gl_GlobalInvocationID.xy);
    int level = u_level + int(gl_GlobalInvocationID.z);
    int faces = int(lattice.cells.y) + 1;
    vec3 top_m = lattice_position_m(lattice, level, vec3(column, lattice.cells.y));
    vec3 from_above = downwelling(top_m, float(u_layer + 1));
    vec3 from_below = read_gap(u_upwelling, top_m.xy, float(u_layer)).rgb;
    int face = 0;
    do {
        vec3 corner = vec3(column, face);
        vec3 position_m = lattice_position_m(lattice, level, corner);
        bool touches_cloud = textureLod(u_glow, middles_place(lattice, level, corner), 0.0).a > 0.0;
        vec3 tint = key_tint(position_m);
        vec4 sum = vec4(0.0);
        vec3 flow = vec3(0.0);
        int index = 0;
        do {
            vec3 direction = u_directions[index].xyz;
            vec4 seen = gather_radiance(level, position_m, index, touches_cloud);
            vec3 outside = direction.z > 0.0 ? from_above * sky_shape(index) : from_below;
            vec3 radiance = seen.r * tint + seen.g * from_above + seen.b * from_below + seen.a * outside;
            sum += vec4(radiance, seen.r) / float(DIRECTIONS);
            flow -= direction * luminance(radiance) / float(DIRECTIONS);
        } while (++index < DIRECTIONS && touches_cloud);

        // Wisps too small for the lattice may lie in its empty cells.
        sum = touches_cloud ? sum : vec4(0.5 * (from_above + from_below), 0.0);
        flow = touches_cloud ? flow : vec3(0.0, 0.0, 0.25 * luminance(from_below - from_above));
        ivec3 texel = ivec3(column, level * faces + face);
        imageStore(u_mean_radiance_out, texel, sum);
        imageStore(u_flow_out, texel, vec4(flow, LIT_LAYERS > 1 ? shadow_of_others(position_m, u_layer, 0.0) : 1.0));
    } while (++face < faces);
}
