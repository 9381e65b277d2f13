// The diffuse light that a slab scatters toward the camera, from its exact solution.
#include "light/gaps.glsl"
#include "light/slab.glsl"

uniform sampler3D u_slab_scattered;  // see passes/light/ordinates.py
uniform sampler3D u_slab_lit;
uniform float u_slab_skins;  // the optical depth, in units of that within which the table is evenly spaced

vec3 slab_diffuse(Lattice lattice, int level, vec3 position_m, vec3 direction) {
    vec3 cell = lattice_cell(lattice, level, position_m);
    float height = saturate(cell.z / lattice.cells.y);
    float skins = max(u_slab_skins, 0.01);
    float depth_unit = 0.5 + 0.5 * log((1.0 + skins * (1.0 - height)) / (1.0 + skins * height)) / log(1.0 + skins);
    direction = local_direction(direction, position_m.xy);
    float turn = dot(direction.xy, u_key_direction.xy) / max(length(direction.xy) * length(u_key_direction.xy), 1e-12);
    vec3 unit = vec3(acos(clamp(vec2(turn, direction.z), -1.0, 1.0)) / PI, depth_unit);
    vec3 size = vec3(textureSize(u_slab_scattered, 0));
    vec3 scattered = textureLod(u_slab_scattered, (0.5 + unit * (size - 1.0)) / size, 0.0).rgb;

    vec3 top_m = vec3(position_m.xy, lattice.altitudes_m.y);
    vec3 column = vec3(cell.xy / lattice.cells.x, (float(level) + 0.5) / lattice.cascades.levels);
    return scattered.r * textureLod(u_slab_lit, column, 0.0).r * slab_sun_gain(top_m.xy) * key_light(top_m)
        + scattered.g * downwelling(top_m, float(u_layer + 1))
        + scattered.b * read_gap(u_upwelling, top_m.xy, float(u_layer)).rgb;
}
