// A layer's extinction at the centres of a block of cells.
#include "media/medium.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(r32f) uniform writeonly image3D u_extinction_per_m;

uniform vec3 u_first_m;  // the map position of the first cell's centre
uniform vec3 u_cell_m;

void main() {
    vec3 position_m = u_first_m + vec3(gl_GlobalInvocationID) * u_cell_m;
    vec3 low_m = vec3(u_medium_box_m.xy, u_medium_altitudes_m.x);
    vec3 high_m = vec3(u_medium_box_m.zw, u_medium_altitudes_m.y);
    float extinction_per_m = max(medium_extinction(position_m, 0.0), 0.0);
    bool is_within = position_m == clamp(position_m, low_m, high_m);
    imageStore(u_extinction_per_m, ivec3(gl_GlobalInvocationID), vec4(is_within ? extinction_per_m : 0.0));
}
