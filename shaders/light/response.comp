// What a layer sends out of its base and its top, as mean radiance, for each of the three sources of walk.glsl.
#include "light/radiance.glsl"
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_response_out;  // for each level: base, top
uniform int u_level;
uniform bool u_is_over_all;  // then nothing reads what leaves its top

void main() {
    ivec3 texel = own_column() + ivec3(0, 0, 2 * u_level);
    int level = texel.z / 2;
    int is_top = texel.z & 1;
    vec3 cell = vec3(vec2(texel.xy) + 0.5, float(is_top) * lattice.cells.y);
    bool wanted = is_top == 0 || !u_is_over_all;
    vec3 sent = vec3(0.0);
    int index = is_top;
    do {
        vec4 seen = gather_radiance(level, cell, index, wanted);
        sent += (seen.rgb + seen.a * from_outside(index)) * abs(u_directions[index].z) * 4.0 / float(DIRECTIONS);
        index += 2;
    } while (index < DIRECTIONS && wanted);
    imageStore(u_response_out, texel, vec4(sent, 0.0));
}
