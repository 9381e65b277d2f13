// The orthographic shadow pass: the optical depth from each texel to the key light. A ray is marched for one hop,
// and takes the rest from the texels where it lands. Strips are therefore run in turn from the light's side, and
// coarse levels first, so that the cost is the same with the sun overhead and below the horizon.
#include "common/filter.glsl"
#include "light/beam.glsl"
#include "light/density_root.glsl"
#define GROUP_COLUMNS ivec2(4, 4)
#define GROUP_SIZE 16
#include "light/column.glsl"

layout(rgba16f) uniform writeonly image3D u_shadow_out;
uniform sampler3D u_shadow;
uniform sampler3D u_density;
uniform Lattice u_lattice;
uniform int u_level;
uniform ivec2 u_strip_corner;
uniform float u_hop_texels;
uniform vec3 u_key_direction;

const float STEP_GROWTH = 1.25;
const float DARK_DEPTH = 60000.0;  // fits float16
const vec4 NO_SHADOW = vec4(0.0, 1.0, 0.0, 1.0);

void main() {
    Lattice lattice = hoisted(u_lattice);
    ivec2 column = u_strip_corner + own_column().xy;
    int level = u_level;
    int faces = int(lattice.cells.y) + 1;
    vec3 cell_m = lattice_cell_m(lattice, level);
    vec3 texel_m = cell_m / vec3(SHADOW_TEXELS, SHADOW_TEXELS, 1.0);
    vec2 side = (vec2(column) + 0.5) / SHADOW_TEXELS;
    vec3 foot_m = lattice_position_m(lattice, level, vec3(side, 0.0));
    Ray ray = Ray(foot_m, local_direction(u_key_direction, foot_m.xy));

    bool is_last = level == int(lattice.cascades.levels) - 1;
    vec2 corner_m = foot_m.xy - side * cell_m.xy;
    float edge_m = is_last ? NO_HIT_M : span_within(ray, corner_m, corner_m + lattice.cells.x * cell_m.xy).y;
    float hop_m = min(u_hop_texels * texel_m.x / max(length(ray.direction.xy), 1e-6), edge_m);
    float bend_per_m = ray_bend_per_m(ray);
    // On the widest levels the planet's curve, not the ray's slope, sets how soon it crosses a slice.
    float first_step_m = 1.0 / length(vec2(length(ray.direction / texel_m), sqrt(bend_per_m / texel_m.z)));
    vec3 cells_per_m = ray.direction / cell_m;

    int face = 0;
    do {
        ray.origin_m.z = foot_m.z + float(face) * cell_m.z;
        float out_m = distance_out_of(lattice, ray);
        float end_m = min(out_m, hop_m);
        vec2 depths = vec2(0.0);  // whole and near
        float at_m = 0.0;
        float step_m = first_step_m;
        do {
            float length_m = min(step_m, end_m - at_m);
            float middle_m = at_m + 0.5 * length_m;
            vec3 cell = vec3(side, face) + middle_m * cells_per_m;
            cell.z += middle_m * middle_m * bend_per_m / cell_m.z;
            float density = from_stored_density(fine_fetch(u_density, middles_place(lattice, level, cell)).r);
            depths += length_m * density * vec2(1.0, exp(-middle_m / lattice.fanning_m));
            at_m += step_m;
            step_m *= STEP_GROWTH;
        } while (at_m < end_m);

        vec3 landing_m = ray_point(ray, end_m);
        float extent = cascade_extent(lattice.cascades, landing_m.xy - lattice.focus_m) * cascade_shrink(level);
        float coarser_share = ease(BLEND_START, 1.0, extent);
        // A texel that has no share may not have been written yet.
        vec4 own = coarser_share < 1.0 ? shadow_texel(lattice, u_shadow, level, landing_m) : vec4(0.0);
        vec4 coarser = is_last ? NO_SHADOW : shadow_texel(lattice, u_shadow, level + 1, landing_m);
        Shadow beyond = as_shadow(out_m > hop_m ? mix(own, coarser, coarser_share) : NO_SHADOW);
        depths /= cell_m.z;
        float core = exp(-lattice.core * depths.x) * beyond.core;
        depths = min(depths + edge_keeping_depth(lattice, beyond) * vec2(1.0, near_share(lattice, beyond, end_m)), DARK_DEPTH);
        imageStore(u_shadow_out, ivec3(column, level * faces + face), vec4(depths.x, exp(-lattice.scaled * depths.x), depths.y, core));
    } while (++face < faces);
}
