// The diffuse light that the march reads, in colour, at the corners of the cells.
#include "common/filter.glsl"
#include "light/radiance.glsl"
#include "light/others.glsl"
#include "light/gaps.glsl"
#include "light/in_view.glsl"

layout(local_size_x = 4, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_mean_radiance_out;  // of sky and ground light; in a, of the key light
// Flux over fluence. In a, the transport depth across a cell; and what other layers and the land leave of the beam.
layout(rgba16f) uniform writeonly image3D u_key_flow_out;
layout(rgba16f) uniform writeonly image3D u_ambient_flow_out;
uniform sampler3D u_upwelling;
uniform sampler3D u_spans;
uniform int u_level;
uniform int u_layer;

const bool IS_SHADED = MEDIUM_COUNT > 1 || HAS_TERRAIN == 1;
const float THICKEST_CELL_DEPTH = 30.0;

// The faces to light above a corner of the map: those of the four columns around it, if the march may read them.
ivec2 lit_faces(ivec2 corner, int level, vec2 position_m) {
    vec2 span = vec2(lattice.cells.y, -1.0);
    for (int i = 0; i < 4; i++) {
        ivec2 column = max(corner - ivec2(i & 1, i >> 1), 0);
        vec2 own = texelFetch(u_spans, ivec3(column, level), 0).rg;
        span = own.y > 0.0 ? vec2(min(span.x, own.x), max(span.y, own.y)) : span;
    }
    float cell_m = lattice_cell_m(lattice, level).x;
    float extent = lattice_extent(lattice, position_m + sign(position_m - lattice.focus_m) * cell_m);
    bool is_covered = level > 0 && extent * cascade_shrink(level - 1) <= BLEND_START;
    return !is_covered && outside_view_m(position_m) < 1.5 * cell_m ? ivec2(span) : ivec2(0, -1);
}

// Mean radiances. The air within a deep layer shines on its clouds too, so they change with the height in it.
struct Outside {
    vec3 above;
    vec3 below;
    vec3 sky;
    vec3 clouds_above;
};

Outside outside_at(vec4 over_top, vec3 under_base, float height) {
    vec3 sky = over_top.a * sky_irradiance(mix(lattice.altitudes_m.x, lattice.altitudes_m.y, height)) / PI;
    vec3 above = max(over_top.rgb + sky, 0.0);
    return Outside(above, max(under_base + surrounding(DIRECTIONS, height), 0.0), min(sky, above), above - min(sky, above));
}

void main() {
    ivec2 column = ivec2(gl_GlobalInvocationID.xy);
    int level = u_level + int(gl_GlobalInvocationID.z);
    int faces = int(lattice.cells.y) + 1;
    vec3 top_m = lattice_position_m(lattice, level, vec3(column, lattice.cells.y));
    vec4 over_top = read_gap(u_downwelling, top_m.xy, float(u_layer + 1));
    vec3 under_base = read_gap(u_upwelling, top_m.xy, float(u_layer)).rgb;

    // Wisps too small for the lattice may lie in its empty cells.
    Outside middle = outside_at(over_top, under_base, 0.5);
    vec4 in_the_open = vec4(0.5 * (middle.above + middle.below), 0.0);
    vec3 open_flow = vec3(0.0, 0.0, 0.25 * luminance(middle.below - middle.above) / max(luminance(in_the_open.rgb), 1e-9));
    float unshaded[MOST_SLICES + 1];
    int face = 0;
    do {
        ivec3 texel = ivec3(column, level * faces + face);
#if MEDIUM_COUNT > 1 || HAS_TERRAIN
        unshaded[face] = unshaded_by_others(lattice_position_m(lattice, level, vec3(column, face)), u_layer);
#else
        unshaded[0] = 1.0;
#endif
        imageStore(u_mean_radiance_out, texel, in_the_open);
        imageStore(u_key_flow_out, texel, vec4(0.0));
        imageStore(u_ambient_flow_out, texel, vec4(open_flow, unshaded[IS_SHADED ? face : 0]));
    } while (++face < faces);

    vec3 cell_m = lattice_cell_m(lattice, level);
    ivec2 span = lit_faces(column, level, top_m.xy);
    face = span.x;
    do {
        vec3 corner = vec3(column, face);
        float density = fine_fetch(u_glow, middles_place(lattice, level, corner)).a;
        bool wanted = density > 0.0 && face <= span.y;
        float height = float(face) / lattice.cells.y;
        Outside mean = outside_at(over_top, under_base, height);
        vec4 sum = vec4(0.0);
        vec3 key_flux = vec3(0.0), ambient_flux = vec3(0.0);
        int index = 0;
        do {
            vec3 direction = u_directions[index].xyz;
            vec4 seen = gather_radiance(level, corner, index, wanted) / float(DIRECTIONS);
            vec3 around = surrounding(index, height);
            vec3 outside = direction.z > 0.0 ? mean.clouds_above + mean.sky * around : max(under_base + around, 0.0);
            vec3 radiance = seen.g * mean.above + seen.b * mean.below + seen.a * outside;
            sum += vec4(radiance, seen.r);
            key_flux -= direction * seen.r;
            ambient_flux -= direction * luminance(radiance);
        } while (++index < DIRECTIONS && wanted);

        ivec3 texel = ivec3(column, level * faces + face);
        if (wanted) {
            float across = min(density * sqrt(cell_m.x / cell_m.z), THICKEST_CELL_DEPTH);
            vec3 ambient_flow = ambient_flux / max(luminance(sum.rgb), 1e-9);
            imageStore(u_mean_radiance_out, texel, sum);
            imageStore(u_key_flow_out, texel, vec4(key_flux / max(sum.a, 1e-9), across));
            imageStore(u_ambient_flow_out, texel, vec4(ambient_flow, unshaded[IS_SHADED ? face : 0]));
        }
    } while (++face <= span.y);
}
