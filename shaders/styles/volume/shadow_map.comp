// The optical depth from the light to each point of a box, seen orthographically: one ray for each column.
#include "styles/volume/volume.glsl"

layout(local_size_x = 8, local_size_y = 8) in;
layout(r32f) uniform writeonly image3D u_shadow_map;

uniform vec3 u_shadow_corner_m;
uniform mat3 u_shadow_edges_m;  // across the light twice, and along it

void main() {
    ivec3 cells = imageSize(u_shadow_map);
    float step_depth = extinction_per_m * length(u_shadow_edges_m[2]) / float(cells.z);
    float depth = 0.0;
    for (int slice = 0; slice < cells.z; slice++) {
        ivec3 cell = ivec3(gl_GlobalInvocationID.xy, slice);
        // Stored before the cell's own cloud is added, so that a sunlit skin does not shade itself.
        imageStore(u_shadow_map, cell, vec4(depth));
        vec3 position_m = u_shadow_corner_m + u_shadow_edges_m * ((vec3(cell) + 0.5) / vec3(cells));
        depth += step_depth * full_density(probe(position_m));
    }
}
