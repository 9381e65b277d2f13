// The diffuse light that the march reads, in colour, at the corners of the cells.
#include "light/radiance.glsl"
#include "light/others.glsl"
#include "light/gaps.glsl"
#include "light/in_view.glsl"

layout(local_size_x = 4, local_size_y = 8) in;
layout(rgba16f) uniform writeonly image3D u_mean_radiance_out;  // of sky and ground light; in a, of the key light
layout(rgba16f) uniform writeonly image3D u_flow_out;  // flux over fluence; in a, the gain of the sharp part
layout(r16f) uniform writeonly image3D u_unshaded_out;  // what other layers and the land leave of the beam
uniform sampler3D u_upwelling;
uniform sampler3D u_spans;
uniform float u_local_gain;
uniform int u_level;
uniform int u_layer;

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

void main() {
    ivec2 column = ivec2(gl_GlobalInvocationID.xy);
    int level = u_level + int(gl_GlobalInvocationID.z);
    int faces = int(lattice.cells.y) + 1;
    vec3 top_m = lattice_position_m(lattice, level, vec3(column, lattice.cells.y));
    vec3 from_above = downwelling(top_m, float(u_layer + 1));
    vec3 from_below = read_gap(u_upwelling, top_m.xy, float(u_layer)).rgb;

    // Wisps too small for the lattice may lie in its empty cells.
    vec4 in_the_open = vec4(0.5 * (from_above + from_below), 0.0);
    int face = 0;
    do {
        ivec3 texel = ivec3(column, level * faces + face);
        imageStore(u_mean_radiance_out, texel, in_the_open);
        imageStore(u_flow_out, texel, vec4(0.0));
#if MEDIUM_COUNT > 1 || HAS_TERRAIN
        vec3 position_m = lattice_position_m(lattice, level, vec3(column, face));
        imageStore(u_unshaded_out, texel, vec4(unshaded_by_others(position_m, u_layer)));
#endif
    } while (++face < faces);

    ivec2 span = lit_faces(column, level, top_m.xy);
    face = span.x;
    do {
        vec3 corner = vec3(column, face);
        float density = textureLod(u_glow, middles_place(lattice, level, corner), 0.0).a;
        bool wanted = density > 0.0 && face <= span.y;
        vec4 sum = vec4(0.0);
        vec3 flow = vec3(0.0);
        int index = 0;
        do {
            vec3 direction = u_directions[index].xyz;
            vec4 seen = gather_radiance(level, corner, index, wanted);
            vec3 outside = direction.z > 0.0 ? from_above * sky_shape(index) : from_below;
            vec3 radiance = seen.g * from_above + seen.b * from_below + seen.a * outside;
            sum += vec4(radiance, seen.r) / float(DIRECTIONS);
            flow -= direction * (luminance(radiance) + seen.r) / float(DIRECTIONS);
        } while (++index < DIRECTIONS && wanted);

        // Part of the diffuse sunlight was scattered close by, and follows the beam. The lattice's blurred picture
        // of that part is taken out here, and the march puts a sharp one back.
        float beam = textureLod(u_caught, middles_place(lattice, level, corner), 0.0).g / max(density, 1e-6);
        float gain = min(u_local_gain, 0.85 * sum.a / max(beam, 1e-9));
        ivec3 texel = ivec3(column, level * faces + face);
        if (wanted) {
            imageStore(u_mean_radiance_out, texel, vec4(sum.rgb, sum.a - gain * beam));
            imageStore(u_flow_out, texel, vec4(flow / max(luminance(sum.rgb) + sum.a, 1e-9), gain));
        }
    } while (++face <= span.y);
}
