// Samples one medium on its lattice, at the shadow volume's resolution.
#include "media/medium.glsl"
#include "light/beam.glsl"
#include "light/density_root.glsl"
#include "light/column.glsl"

layout(r16f) uniform writeonly image3D u_density_out;
uniform Lattice u_lattice;
uniform int u_level;

void main() {
    Lattice lattice = hoisted(u_lattice);
    ivec2 column = own_column().xy;
    int level = u_level + own_column().z;
    int slices = int(lattice.cells.y);
    vec3 cell_m = lattice_cell_m(lattice, level);
    vec3 position_m = lattice_position_m(lattice, level, vec3((vec2(column) + 0.5) / SHADOW_TEXELS, 0.5));
    bool in_box = position_m.xy == clamp(position_m.xy, lattice.box_m.xy, lattice.box_m.zw);
    int slice = 0;
    // Each slice is sampled at another place in the texel, so that a column finds the mean of clouds narrower than it.
    vec2 aside_m = vec2(0.12, 0.33) * cell_m.x / SHADOW_TEXELS;
    do {
        aside_m = (slice & 1) == 0 ? vec2(-aside_m.y, aside_m.x) : -aside_m;
        vec3 sample_m = vec3(position_m.xy + aside_m, position_m.z);
        float extinction_per_m = in_box ? medium_mean_extinction(sample_m, cell_m.x / SHADOW_TEXELS) : 0.0;
        float stored = to_stored_density(extinction_per_m * cell_m.z);
        imageStore(u_density_out, ivec3(column, level * slices + slice), vec4(stored));
        position_m.z += cell_m.z;
    } while (++slice < slices);
}
